package dev.cordwood.kernels.offload;

import dev.cordwood.device.DeviceException;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/// The GPU of `Device.AUTO`, for the whole process. It is found, started and proved in the
/// background while the CPU goes on with the work, and retired at its first failure.
public final class AutoGpu {
  private final Machine machine;

  /// Empty while the proof is under way.
  private final Map<Proof, Optional<Accelerator>> asked = new ConcurrentHashMap<>();

  /// One batch says little, so all batches that are binned with as many threads share a contest.
  private final Map<Integer, Contest> binningByThreads = new ConcurrentHashMap<>();

  private volatile boolean out;
  private volatile @Nullable String retirement;

  AutoGpu(Machine machine) {
    this.machine = machine;
  }

  /// Whether it is known that no more work will go to a GPU.
  public boolean isOut() {
    return out;
  }

  /// Warns, the first time.
  public void retire(DeviceException failure) {
    retire(String.valueOf(failure.getMessage()));
  }

  private synchronized void retire(String cause) {
    if (!out) {
      retirement = cause;
      out = true;
      System.getLogger("dev.cordwood")
          .log(System.Logger.Level.WARNING, "Using the CPU, as " + retirement);
    }
  }

  /// Retires the GPU if it is this one, whoever has found the fault.
  void retireIfInUse(Accelerator faulty, DeviceException failure) {
    if (asked.containsValue(Optional.of(faulty))) {
      retire(failure);
    }
  }

  public long now() {
    return machine.nanoTime();
  }

  Optional<String> retirement() {
    return Optional.ofNullable(retirement);
  }

  /// The GPU, if it has passed the proof by now. The first call sets that going.
  Optional<Accelerator> readyFor(Proof proof) {
    if (!out && asked.putIfAbsent(proof, Optional.empty()) == null) {
      machine.inBackground(() -> start(proof));
    }
    return out ? Optional.empty() : asked.getOrDefault(proof, Optional.empty());
  }

  Contest binning(int cpuThreads) {
    return binningByThreads.computeIfAbsent(
        cpuThreads, unused -> new Contest(this, BinningProof.INSTANCE, Contest.INDIVISIBLE));
  }

  private void start(Proof proof) {
    try {
      Optional<Accelerator> gpu = Accelerators.discreteGpu();
      if (gpu.isPresent()) {
        asked.put(proof, Optional.of(Accelerators.proven(gpu.get().device(), proof)));
      } else {
        out = true;
      }
    } catch (DeviceException failure) {
      retire(failure);
    } catch (RuntimeException | LinkageError | ServiceConfigurationError failure) {
      // No caller is there to catch it, and the contests would ask for the GPU for ever.
      retire("the GPU could not be started: " + failure);
    }
  }
}
