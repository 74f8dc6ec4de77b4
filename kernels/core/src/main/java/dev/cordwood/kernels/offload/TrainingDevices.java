package dev.cordwood.kernels.offload;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.kernels.Rows;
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

/// Turns a user's choice into a [TrainingDevice].
public final class TrainingDevices {
  private TrainingDevices() {}

  /// `cpu` serves [Device#CPU]. With [Device#AUTO] it opens every run too, which may then move
  /// between rounds.
  ///
  /// @throws DeviceException if the device that was asked for is absent, or bins wrongly
  public static TrainingDevice of(Device device, TrainingDevice cpu, int cpuThreads) {
    return switch (device) {
      case CPU -> cpu;
      case AUTO -> new Timed(Accelerators.auto(), cpu, cpuThreads);
      case OPENCL, CUDA -> Accelerators.proven(device, BinningProof.INSTANCE).training();
    };
  }

  /// Whether a GPU can take rows of this layout at all.
  public static boolean suitsGpu(BinLayout layout) {
    return !layout.hasListedFeatures() && layout.wideFeatures().length == 0;
  }

  /// Bins each batch on the side that a [Contest] chooses.
  private record Timed(AutoGpu gpu, TrainingDevice cpu, int cpuThreads) implements TrainingDevice {
    /// Smaller batches are not timed.
    private static final int MIN_CELLS = 1 << 16;

    @Override
    public void bin(
        Rows rows, int count, List<FeatureCuts> cuts, BinLayout layout, MemorySegment into) {
      binAndKeep(rows, cuts, new BinMatrix(layout, count, into), ResidentBins.NONE).close();
    }

    @Override
    public ResidentBins binAndKeep(
        Rows rows, List<FeatureCuts> cuts, BinMatrix into, ResidentBins earlier) {
      long cells = (long) into.rowCount() * cuts.size();
      if (cells < MIN_CELLS || gpu.isOut() || !suitsGpu(into.layout())) {
        return cpu.binAndKeep(rows, cuts, into, earlier);
      }
      Contest contest = gpu.binning(cpuThreads);
      if (contest.deviceShare(cells, Contest.ENDLESS) > 0) {
        long began = gpu.now();
        Deadline deadline = new Deadline(gpu);
        deadline.set(contest.deadlineFor(cells, began));
        try {
          ResidentBins kept =
              contest.accelerator().training(deadline).binAndKeep(rows, cuts, into, earlier);
          contest.deviceDid(cells, began);
          return kept;
        } catch (DeviceException failure) {
          gpu.retire(failure);
        } catch (Deadline.Missed late) {
          contest.deviceGaveUp(began);
        } finally {
          deadline.clear();
        }
        into.bytes().asSlice(0, (long) into.rowCount() * into.layout().rowBytes()).fill((byte) 0);
      }
      long began = gpu.now();
      ResidentBins none = cpu.binAndKeep(rows, cuts, into, earlier);
      contest.cpuDid(cells, began);
      return none;
    }

    @Override
    public TrainingBackend open(TrainingRows rows, Gradients gradients, float[] margins) {
      return cpu.open(rows, gradients, margins);
    }
  }
}
