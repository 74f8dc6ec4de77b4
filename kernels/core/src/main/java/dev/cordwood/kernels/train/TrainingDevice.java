package dev.cordwood.kernels.train;

import dev.cordwood.kernels.Rows;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.IntFunction;

/// Where the row-by-row work of training runs.
public interface TrainingDevice {
  /// Checks that the device can take rows of this layout.
  ///
  /// @throws dev.cordwood.device.DeviceException naming the first feature that it cannot take, and
  ///   why
  default void requireSupport(BinLayout layout, IntFunction<String> featureNames) {}

  /// Writes the bins of `count` rows to the start of `into`, which holds zeros, as [BinLayout]
  /// places them.
  void bin(Rows rows, int count, List<FeatureCuts> cuts, BinLayout layout, MemorySegment into);

  /// As [#bin], and a device also keeps the bins, after those of the `earlier` batches. The result
  /// takes the place of `earlier`, and goes to [#open] in [TrainingRows#resident].
  default ResidentBins binAndKeep(
      Rows rows, List<FeatureCuts> cuts, BinMatrix into, ResidentBins earlier) {
    bin(rows, into.rowCount(), cuts, into.layout(), into.bytes());
    earlier.close();
    return ResidentBins.NONE;
  }

  /// Takes over `margins`, which are row-major and hold each row's starting value for each output.
  TrainingBackend open(TrainingRows rows, Gradients gradients, float[] margins);
}
