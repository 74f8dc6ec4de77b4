package dev.cordwood.kernels.offload;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.HostMemory;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.train.TrainingDevice;
import java.util.Map;

/// One device, shared by all threads for the life of the process. Failures are
/// [dev.cordwood.device.DeviceException]s.
public interface Accelerator {
  Device device();

  /// The hardware, for people.
  String description();

  /// False for a driver that runs on the processor, and for a GPU that shares its memory.
  boolean isDiscreteGpu();

  /// The groups of threads that can run at once, roughly.
  int computeUnits();

  /// Makes the context and loads the kernels, unless that is done. Other methods do it on demand.
  void start();

  /// Copies the first `treeCount` trees of a validated forest to the device.
  ResidentForest upload(PackedForest forest, int treeCount);

  /// Memory from which this device's forests take rows without a copy on the host.
  HostMemory allocatePinned(long bytes);

  TrainingDevice training();

  /// The same, which runs `afterWait` each time that it has waited for the device. That may throw.
  TrainingDevice training(Runnable afterWait);

  /// What a bug report should say of the driver and the device's limits, by name.
  Map<String, String> facts();

  /// How often each kernel has been launched so far, by name.
  Map<String, Long> launches();

  /// All that this process has asked of the device so far.
  Traffic traffic();

  /// Bytes copied in each direction, kernels launched, and times that the host waited for a queue.
  record Traffic(long toDevice, long toHost, long launches, long waits) {
    public static final Traffic NONE = new Traffic(0, 0, 0, 0);

    public Traffic since(Traffic earlier) {
      return new Traffic(
          toDevice - earlier.toDevice,
          toHost - earlier.toHost,
          launches - earlier.launches,
          waits - earlier.waits);
    }
  }
}
