package dev.cordwood.kernels.layout;

/// The rules that fix a forest's answers to the last bit.
///
/// Leaves are always added in float32, in tree order. With float32 sums there is one running sum,
/// which starts at the base margin. With float64 sums the running sum starts at 0 and is moved to a
/// float64 total after rounds 0, 16, 32 and so on, and after the last. That keeps the error of a
/// long forest near that of a float64 sum at the price of a float32 one. Round 0 stands alone
/// because it usually carries the model's starting value, which would swamp the small leaves after
/// it.
///
/// @param inputs float32 rounds each input before it is compared
/// @param sums the width of the source library's sum
/// @param categories how a value becomes a category code
public record Arithmetic(Precision inputs, Precision sums, CategoryRule categories) {
  private static final int ROUNDS_PER_RUN = 16;

  /// The value as the trees see it.
  public double input(double value) {
    return inputs.round(value);
  }

  /// Trees share a running sum exactly when their rounds give the same number here.
  public int runOf(int round) {
    return sums == Precision.FLOAT32 ? 0 : Math.ceilDiv(round, ROUNDS_PER_RUN);
  }

  public float firstRunningSum(double baseMargin) {
    return sums == Precision.FLOAT32 ? (float) baseMargin : 0;
  }

  public double firstTotal(double baseMargin) {
    return sums == Precision.FLOAT32 ? 0 : baseMargin;
  }
}
