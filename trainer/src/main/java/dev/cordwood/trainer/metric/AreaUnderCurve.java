package dev.cordwood.trainer.metric;

/// The metrics of how well scores rank class 1 above class 0.
record AreaUnderCurve(String name, boolean ofRoc) implements Metric<AucState> {
  static final AreaUnderCurve ROC = new AreaUnderCurve("auc", true);
  static final AreaUnderCurve PRECISION_RECALL = new AreaUnderCurve("average-precision", false);

  @Override
  public boolean higherIsBetter() {
    return true;
  }

  @Override
  public AucState create() {
    return new AucState();
  }

  @Override
  public void accumulate(AucState state, double[] predictions, double[] targets, double weight) {
    state.add(predictions, targets, weight, 1);
  }

  @Override
  public void retract(AucState state, double[] predictions, double[] targets, double weight) {
    state.add(predictions, targets, weight, -1);
  }

  @Override
  public void merge(AucState state, AucState other) {
    state.add(other);
  }

  @Override
  public double finish(AucState state) {
    ScoreCurves curves = ScoreCurves.of(state);
    return ofRoc ? curves.auc() : curves.averagePrecision();
  }
}
