package dev.cordwood.trainer.drift;

import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import java.util.Arrays;
import java.util.Objects;

/// ADWIN (Bifet and Gavaldà, 2007): a window that grows until two of its parts differ in mean, and
/// then drops the older part. It needs no guess at how fast things change, and its memory is
/// logarithmic in the window's length. Its bound assumes values from 0 to 1.
public final class Adwin implements DriftDetector {
  static final StateFormat FORMAT = new StateFormat("adwin", 1);

  private static final int CHECK_EVERY = 32;
  private static final int MIN_SIDE = 5;

  /// A level holds up to this many buckets, each of `2^level` values.
  private static final int BUCKETS = 5;

  /// One more than [#BUCKETS], for the bucket that makes a level overflow.
  private static final int SLOTS = BUCKETS + 1;

  private final double delta;

  // Within a level, the oldest bucket comes first.
  private int[] filled = {};
  private double[] sums = {};
  private double[] deviations = {};

  private long width;
  private int sinceCheck;

  /// With a `delta` of 0.002.
  public Adwin() {
    this(0.002);
  }

  /// `delta` bounds the chance of a false alarm at each check.
  public Adwin(double delta) {
    this.delta = Checks.inside("delta", delta, 0, 1);
  }

  @Override
  public Change add(double value) {
    append(0, RowChecks.number("the value", value), 0);
    width++;
    for (int level = 0; filled[level] > BUCKETS; level++) {
      mergeOldest(level);
    }
    if (++sinceCheck < CHECK_EVERY) {
      return Change.NONE;
    }
    sinceCheck = 0;
    Change first = findChange();
    for (Change change = first; change != Change.NONE; change = findChange()) {
      dropOldest();
    }
    return first;
  }

  @Override
  public long count() {
    return width;
  }

  @Override
  public double mean() {
    return total() / (double) width;
  }

  /// The population variance of the current values, or NaN when there are none.
  public double variance() {
    double mean = mean();
    double squares = 0;
    for (int level = 0; level < filled.length; level++) {
      double size = sizeOf(level);
      for (int at = level * SLOTS; at < level * SLOTS + filled[level]; at++) {
        double offset = sums[at] / size - mean;
        squares += deviations[at] + size * offset * offset;
      }
    }
    return squares / (double) width;
  }

  @Override
  public Adwin fresh() {
    return new Adwin(delta);
  }

  @Override
  public byte[] toBytes() {
    return FORMAT.write(
        out -> {
          out.writeDouble(delta);
          out.writeInt(sinceCheck);
          out.writeInts(filled);
          out.writeDoubles(sums);
          out.writeDoubles(deviations);
        });
  }

  @Override
  public String toString() {
    return "ADWIN(delta " + delta + ")";
  }

  static Adwin read(StateReader in) {
    Adwin window = new Adwin(in.readDouble());
    window.sinceCheck = in.readInt();
    window.filled = in.readInts();
    window.sums = in.readDoubles(window.filled.length * SLOTS);
    window.deviations = in.readDoubles(window.sums.length);
    for (int level = 0; level < window.filled.length; level++) {
      window.width += (long) Objects.checkIndex(window.filled[level], SLOTS) << level;
    }
    return window;
  }

  /// Tries each border between buckets, from the oldest.
  private Change findChange() {
    if (width <= 2 * MIN_SIDE) {
      return Change.NONE;
    }
    double count = (double) width;
    double total = total();
    double variance = variance();
    double logTerm = StrictMath.log(2 * StrictMath.log(count) / delta);
    double olderCount = 0;
    double olderSum = 0;
    for (int level = filled.length - 1; level >= 0; level--) {
      for (int at = level * SLOTS; at < level * SLOTS + filled[level]; at++) {
        olderCount += sizeOf(level);
        olderSum += sums[at];
        double newerCount = count - olderCount;
        if (olderCount >= MIN_SIDE && newerCount >= MIN_SIDE) {
          double rise = (total - olderSum) / newerCount - olderSum / olderCount;
          double scale =
              logTerm * (1 / (olderCount - MIN_SIDE + 1) + 1 / (newerCount - MIN_SIDE + 1));
          if (Math.abs(rise) > Math.sqrt(2 * scale * variance) + 2 * scale / 3) {
            return rise > 0 ? Change.RISE : Change.FALL;
          }
        }
      }
    }
    return Change.NONE;
  }

  private double total() {
    double total = 0;
    for (int level = 0; level < filled.length; level++) {
      for (int at = level * SLOTS; at < level * SLOTS + filled[level]; at++) {
        total += sums[at];
      }
    }
    return total;
  }

  private void append(int level, double sum, double deviation) {
    if (level == filled.length) {
      filled = Arrays.copyOf(filled, level + 1);
      sums = Arrays.copyOf(sums, filled.length * SLOTS);
      deviations = Arrays.copyOf(deviations, sums.length);
    }
    int at = level * SLOTS + filled[level]++;
    sums[at] = sum;
    deviations[at] = deviation;
  }

  private void mergeOldest(int level) {
    int at = level * SLOTS;
    double gap = sums[at] - sums[at + 1];
    append(
        level + 1,
        sums[at] + sums[at + 1],
        deviations[at] + deviations[at + 1] + gap * gap / (2 * sizeOf(level)));
    removeFirst(level, 2);
  }

  private void dropOldest() {
    int level = filled.length - 1;
    while (filled[level] == 0) {
      level--;
    }
    removeFirst(level, 1);
    width -= 1L << level;
  }

  private void removeFirst(int level, int buckets) {
    filled[level] -= buckets;
    for (int at = level * SLOTS; at < level * SLOTS + filled[level]; at++) {
      sums[at] = sums[at + buckets];
      deviations[at] = deviations[at + buckets];
    }
  }

  private static double sizeOf(int level) {
    return (double) (1L << level);
  }
}
