package dev.cordwood.kernels.train;

/// The derivatives of a loss by the margins, before weights. A back end stores each as `(float)
/// derivative * weight`.
public sealed interface Gradients permits Formula, Gradients.OnHost {
  /// Java code, which needs the margins on the host in each round.
  @FunctionalInterface
  non-sealed interface OnHost extends Gradients {
    /// Fills `pairs[output]` with each row's gradient and then its hessian.
    void compute(float[] margins, float[][] pairs);
  }

  /// LambdaRank, which a device computes by itself from these tables. They are not to be changed.
  interface Ranking extends OnHost {
    /// A pair counts when one of its rows is ranked this high, which keeps long queries linear in
    /// time.
    int TOP_RANKS = 30;

    /// The first row of each query, and then the row count.
    int[] starts();

    /// The discount of each rank in the longest query.
    double[] discounts();

    /// Each row's gain, as a share of its query's best possible discounted gain.
    float[] gains();
  }
}
