package dev.cordwood.kernels.offload;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.train.TrainingDevice;

/// One device, shared by all threads for the life of the process. Failures are
/// [dev.cordwood.device.DeviceException]s.
public interface Accelerator {
  Device device();

  /// The hardware, for people.
  String description();

  /// False for a driver that runs on the processor, and for a GPU that shares its memory.
  boolean isDiscreteGpu();

  /// Makes the context and loads the kernels, unless that is done. Other methods do it on demand.
  void start();

  /// Copies the first `treeCount` trees of a validated forest to the device.
  ResidentForest upload(PackedForest forest, int treeCount);

  TrainingDevice training();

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
