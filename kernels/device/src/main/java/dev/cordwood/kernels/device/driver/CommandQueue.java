package dev.cordwood.kernels.device.driver;

/// Commands that run in order, at some time before [#await] returns. Different queues run side by
/// side. A queue serves one thread at a time, and every size is positive.
public interface CommandQueue extends Resource {
  /// Copies `bytes` of `from`, which must not change until the command has run.
  void upload(PinnedMemory from, long fromOffset, DeviceMemory to, long toOffset, long bytes);

  /// Copies to the start of `to`.
  void download(DeviceMemory from, long fromOffset, PinnedMemory to, long bytes);

  /// Clears the first `bytes`, a multiple of 4.
  void zero(DeviceMemory memory, long bytes);

  /// Each argument is a [DeviceMemory], an `Integer`, a `Long`, a `Float` or a `Double`.
  void launch(DeviceKernel kernel, int groups, int groupSize, Object... arguments);

  void await();
}
