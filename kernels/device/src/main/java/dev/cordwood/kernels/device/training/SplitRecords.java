package dev.cordwood.kernels.device.training;

import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.DeviceSearch.Split;
import dev.cordwood.kernels.train.DeviceSearch.Sums;
import dev.cordwood.kernels.train.FeatureCuts;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/// Writes and reads the `Split` of `jobs.c`, and its parts.
final class SplitRecords {
  static final int BIN_SET_BYTES = FeatureCuts.MAX_BINS / Byte.SIZE;
  static final int SUMS_BYTES = 3 * Long.BYTES;
  static final int BYTES = BIN_SET_BYTES + SUMS_BYTES + 3 * Double.BYTES + 4 * Integer.BYTES;

  /// A leaf's best split, and the job that the device has made of it or [Job#NONE].
  record Found(Split split, int job) {}

  private SplitRecords() {}

  static void put(ByteBuffer to, Split split, int direction) {
    putBins(to, split.test().leftBins());
    putSums(to, split.left());
    to.putDouble(split.gain()).putDouble(split.leftValue()).putDouble(split.rightValue());
    to.putInt(split.test().feature()).putInt(split.agreement()).putInt(direction).putInt(Job.NONE);
  }

  static @Nullable Found get(ByteBuffer from) {
    byte[] bins = new byte[BIN_SET_BYTES];
    from.get(bins);
    Sums left = new Sums(from.getLong(), from.getLong(), from.getLong());
    double gain = from.getDouble();
    double leftValue = from.getDouble();
    double rightValue = from.getDouble();
    int feature = from.getInt();
    int agreement = from.getInt();
    int unusedDirection = from.getInt();
    int job = from.getInt();
    BinTest test = new BinTest(feature, BitSet.valueOf(bins));
    return feature == Job.NONE
        ? null
        : new Found(new Split(test, agreement, gain, left, leftValue, rightValue), job);
  }

  static void putBins(ByteBuffer to, BitSet bins) {
    to.put(Arrays.copyOf(bins.toByteArray(), BIN_SET_BYTES));
  }

  static void putSums(ByteBuffer to, Sums sums) {
    to.putLong(sums.gradient()).putLong(sums.hessian()).putLong(sums.count());
  }
}
