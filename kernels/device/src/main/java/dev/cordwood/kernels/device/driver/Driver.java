package dev.cordwood.kernels.device.driver;

/// A device with the kernels loaded. Any thread may call it. Every failure, here and in what it
/// hands out, is a [dev.cordwood.device.DeviceException].
public interface Driver {
  /// The most threads in one group of a kernel.
  int maxGroupSize(DeviceKernel kernel);

  /// The memory that is free now. OpenCL 1.2 cannot tell, so there it is what this process has not
  /// taken. Either way an allocation may still fail.
  long freeBytes();

  /// At least one byte, with undefined content, aligned for any scalar.
  DeviceMemory allocate(long bytes);

  PinnedMemory allocatePinned(int bytes);

  CommandQueue newQueue();
}
