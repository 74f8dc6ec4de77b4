package dev.cordwood.trainer.stream.bagging;

/// A Poisson distribution, drawn from by inversion.
public final class PoissonDraws {
  /// The chance of each count or a smaller one, up to where the rest is lost in rounding.
  private final double[] upTo;

  public PoissonDraws(double mean) {
    upTo = new double[(int) (mean + 10 * Math.sqrt(mean)) + 20];
    double chance = StrictMath.exp(-mean);
    double sum = 0;
    for (int count = 0; count < upTo.length; count++) {
      sum += chance;
      upTo[count] = sum;
      chance *= mean / (count + 1);
    }
  }

  /// The count for a uniform draw from 0 to 1.
  public int at(double unit) {
    int count = 0;
    while (count < upTo.length && unit >= upTo[count]) {
      count++;
    }
    return count;
  }
}
