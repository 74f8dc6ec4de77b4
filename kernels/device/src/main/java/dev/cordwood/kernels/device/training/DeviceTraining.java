package dev.cordwood.kernels.device.training;

import dev.cordwood.device.DeviceException;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.device.DeviceArena;
import dev.cordwood.kernels.device.DriverAccelerator;
import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.Gradients;
import dev.cordwood.kernels.train.ResidentBins;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.TrainingDevice;
import dev.cordwood.kernels.train.TrainingRows;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/// A device as a [TrainingDevice].
public record DeviceTraining(DriverAccelerator accelerator) implements TrainingDevice {
  @Override
  public void requireSupport(BinLayout layout, IntFunction<String> featureNames) {
    for (int feature = 0; feature < layout.featureCount(); feature++) {
      if (layout.isListed(feature) || layout.isWide(feature)) {
        String cause =
            layout.isListed(feature)
                ? "is sparse"
                : "has %d categories, more than %d"
                    .formatted(layout.binCount(feature) - 1, FeatureCuts.MAX_BINS - 1);
        throw new DeviceException(
            accelerator.device(),
            DeviceException.Reason.UNAVAILABLE,
            "it cannot train on feature '%s', which %s; the devices cpu and auto can"
                .formatted(featureNames.apply(feature), cause));
      }
    }
  }

  @Override
  public void bin(
      Rows rows, int count, List<FeatureCuts> cuts, BinLayout layout, MemorySegment into) {
    requireSupport(layout, Integer::toString);
    try (DeviceArena arena = new DeviceArena(accelerator)) {
      new Binner(arena, cuts, layout).bin(rows, count, into);
    }
  }

  /// Keeps nothing once the bins would take more than half of the free memory.
  @Override
  public ResidentBins binAndKeep(
      Rows rows, List<FeatureCuts> cuts, BinMatrix into, ResidentBins earlier) {
    requireSupport(into.layout(), Integer::toString);
    DeviceBins bins = withRoom(earlier, byteSize(into));
    if (bins == null) {
      return TrainingDevice.super.binAndKeep(rows, cuts, into, earlier);
    }
    try (DeviceBins.Loan loan = bins.lendTo(accelerator).orElseThrow();
        DeviceArena arena = new DeviceArena(accelerator)) {
      int firstRow = (int) (bins.used / into.layout().rowBytes());
      new Binner(arena, cuts, into.layout())
          .binAndKeep(rows, into.rowCount(), into.bytes(), loan.memory(), firstRow);
    } catch (RuntimeException | Error failure) {
      bins.close();
      throw failure;
    }
    bins.used += byteSize(into);
    return bins;
  }

  @Override
  public TrainingBackend open(TrainingRows rows, Gradients gradients, float[] margins) {
    requireSupport(rows.bins().layout(), Integer::toString);
    Optional<DeviceBins.Loan> kept =
        rows.resident() instanceof DeviceBins bins && bins.used == byteSize(rows.bins())
            ? bins.lendTo(accelerator)
            : Optional.empty();
    try {
      return DeviceArena.handOver(
          accelerator, arena -> new DeviceBackend(arena, kept, rows, gradients, margins));
    } catch (RuntimeException | Error failure) {
      kept.ifPresent(DeviceBins.Loan::close);
      throw failure;
    }
  }

  /// The earlier bins, in a buffer that has room for `more` bytes; or null if there can be none.
  private @Nullable DeviceBins withRoom(ResidentBins earlier, long more) {
    long limit =
        Math.min(accelerator.hardware().maxBufferBytes(), accelerator.driver().freeBytes() / 2);
    if (!(earlier instanceof DeviceBins kept)) {
      return more > limit ? null : new DeviceBins(accelerator, more);
    }
    try (DeviceBins.Loan loan = kept.lendTo(accelerator).orElse(null)) {
      long needed = kept.used + more;
      if (loan == null || needed > Math.max(limit, kept.capacity)) {
        return null;
      }
      if (needed <= kept.capacity) {
        return kept;
      }
      DeviceBins larger =
          new DeviceBins(accelerator, Math.clamp(kept.used + kept.used / 2, needed, limit));
      larger.copyFrom(loan, kept.used);
      kept.close();
      return larger;
    }
  }

  private static long byteSize(BinMatrix bins) {
    return (long) bins.rowCount() * bins.layout().rowBytes();
  }
}
