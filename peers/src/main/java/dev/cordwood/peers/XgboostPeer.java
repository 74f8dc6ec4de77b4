package dev.cordwood.peers;

import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import ml.dmlc.xgboost4j.java.Booster;
import ml.dmlc.xgboost4j.java.DMatrix;
import ml.dmlc.xgboost4j.java.XGBoost;
import ml.dmlc.xgboost4j.java.XGBoostError;

/// An XGBoost model through xgboost4j.
public final class XgboostPeer implements AutoCloseable {
  /// Sets the labels, and whatever else the objective needs, on the training rows.
  @FunctionalInterface
  public interface Labelling {
    void apply(DMatrix rows) throws XGBoostError;
  }

  @FunctionalInterface
  private interface Call<T> {
    T run() throws XGBoostError;
  }

  @FunctionalInterface
  private interface MatrixCall<T> {
    T run(DMatrix rows) throws XGBoostError;
  }

  // Bits of the option mask of XGBoosterPredict.
  private static final int CONTRIBUTIONS = 4;
  private static final int INTERACTIONS = 16;

  private final Booster booster;
  private final int width;

  private XgboostPeer(Booster booster) throws XGBoostError {
    this.booster = booster;
    this.width = (int) booster.getNumFeature();
  }

  public static XgboostPeer train(
      float[] rows, int width, Labelling labelling, Map<String, Object> settings, int rounds) {
    return withMatrix(
        rows,
        width,
        matrix -> {
          labelling.apply(matrix);
          return new XgboostPeer(XGBoost.train(matrix, settings, rounds, Map.of(), null, null));
        });
  }

  /// The fastest way to train with `hist`: the rows are binned as they are read, on the threads
  /// that `settings` name.
  public static XgboostPeer trainBinned(
      float[] rows, int width, float[] labels, Map<String, Object> settings, int rounds) {
    DMatrix matrix =
        new XgboostBinnedMatrix(rows, width, (int) settings.getOrDefault("nthread", 0));
    try {
      return call(
          () -> {
            matrix.setLabel(labels);
            return new XgboostPeer(XGBoost.train(matrix, settings, rounds, Map.of(), null, null));
          });
    } finally {
      matrix.dispose();
    }
  }

  /// Sets exact survival times, for which xgboost4j has no public method.
  public static void setSurvivalTimes(DMatrix rows, float[] times) {
    try {
      Method setInfo =
          Class.forName("ml.dmlc.xgboost4j.java.XGBoostJNI")
              .getMethod("XGDMatrixSetFloatInfo", long.class, String.class, float[].class);
      setInfo.setAccessible(true);
      setInfo.invoke(null, rows.getHandle(), "label_lower_bound", times);
      setInfo.invoke(null, rows.getHandle(), "label_upper_bound", times);
    } catch (ReflectiveOperationException failure) {
      throw new LinkageError("xgboost4j has changed", failure);
    }
  }

  public static void loadNativeLibrary() {
    call(() -> new DMatrix(new float[1], 1, 1, Float.NaN)).dispose();
  }

  public static XgboostPeer load(Path file, int threads) {
    return call(
        () -> {
          Booster booster = XGBoost.loadModel(file.toString());
          booster.setParam("nthread", threads);
          return new XgboostPeer(booster);
        });
  }

  /// The file's ending, `.json` or `.ubj`, picks the format.
  public Path save(Path file) {
    return call(
        () -> {
          booster.saveModel(file.toString());
          return file;
        });
  }

  /// The fastest way to predict that many rows. It must not outlive this model.
  public FixedCall prepare(int rowCount) {
    return new XgboostDenseCall(booster, rowCount, width);
  }

  /// By `inplace_predict`, which builds no matrix.
  public float[][] predict(float[] rows) {
    return call(() -> booster.inplace_predict(rows, rows.length / width, width, Float.NaN));
  }

  /// `rounds` is 0 for all.
  public float[][] margins(float[] rows, int rounds) {
    int[] range = {0, rounds};
    return call(
        () ->
            booster.inplace_predict(
                rows,
                rows.length / width,
                width,
                Float.NaN,
                range,
                Booster.PredictionType.kMargin,
                null));
  }

  public float[][] leaves(float[] rows) {
    return withMatrix(rows, width, matrix -> booster.predictLeaf(matrix, 0));
  }

  public float[][] contributions(float[] rows) {
    return withMatrix(rows, width, matrix -> booster.predictContrib(matrix, 0));
  }

  /// The SHAP values of all rows, in one array.
  public float[] shapValues(float[] rows) {
    return predictAll(rows, CONTRIBUTIONS);
  }

  /// The SHAP interaction values of all rows, in one array. xgboost4j has no method for them.
  public float[] interactionValues(float[] rows) {
    return predictAll(rows, INTERACTIONS);
  }

  /// By XGBoost's name for a kind of importance, such as `total_gain`.
  public double[] importance(String kind) {
    Map<String, Double> scores = call(() -> booster.getScore("", kind));
    return IntStream.range(0, width)
        .mapToDouble(feature -> scores.getOrDefault("f" + feature, 0.0))
        .toArray();
  }

  @Override
  public void close() {
    booster.dispose();
  }

  private float[] predictAll(float[] rows, int kind) {
    return withMatrix(
        rows, width, matrix -> XgboostLibrary.predict(booster, matrix.getHandle(), kind));
  }

  private static <T> T withMatrix(float[] rows, int width, MatrixCall<T> use) {
    DMatrix matrix = call(() -> new DMatrix(rows, rows.length / width, width, Float.NaN));
    try {
      return call(() -> use.run(matrix));
    } finally {
      matrix.dispose();
    }
  }

  private static <T> T call(Call<T> call) {
    try {
      return call.run();
    } catch (XGBoostError error) {
      throw new IllegalStateException("XGBoost failed: " + error.getMessage(), error);
    }
  }
}
