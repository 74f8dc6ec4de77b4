package dev.cordwood.kernels.offload;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import java.util.Objects;

/// A small known case of one kind of work, for which a device must give the CPU's bits before it
/// gets such work. Each is a constant, as its identity says whether it has been passed.
public interface Proof {
  /// The kind of work, for messages.
  String work();

  /// Does the work, and returns an array of the results, or of such arrays.
  ///
  /// @param computeUnits those of the device under test, whose kernels may depend on being full
  Object resultsOn(Device device, int computeUnits);

  /// Whether the device gives the results of the CPU.
  ///
  /// @throws DeviceException if the driver reports an error
  default boolean holdsOn(Accelerator candidate) {
    Object expected = resultsOn(Device.CPU, candidate.computeUnits());
    try {
      return Objects.deepEquals(resultsOn(candidate.device(), candidate.computeUnits()), expected);
    } catch (DeviceException failure) {
      throw failure;
    } catch (RuntimeException nonsense) {
      // The CPU had no trouble, so the host has tripped over a wrong index or size from the device.
      return false;
    }
  }
}
