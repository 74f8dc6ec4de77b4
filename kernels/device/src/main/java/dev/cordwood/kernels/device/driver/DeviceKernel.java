package dev.cordwood.kernels.device.driver;

/// An entry point of the kernel source.
public interface DeviceKernel {
  /// No kernel is launched with larger groups, so their local arrays have fixed sizes.
  int MAX_GROUP_SIZE = 256;

  String entryName();
}
