package dev.cordwood.kernels.device;

import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.device.driver.Hardware;

/// How many rows go to a device at a time.
public final class Chunks {
  static final int MAX_ROWS = 1 << 16;

  private static final long MAX_BYTES = 32 << 20;

  /// All slots of a forest then take at most a third of the device.
  private static final int CHUNKS_IN_MEMORY = 64;

  private Chunks() {}

  /// The device memory of one chunk.
  static long bytes(Hardware hardware) {
    return Math.min(
        Math.min(MAX_BYTES, hardware.maxBufferBytes() / 2),
        hardware.memoryBytes() / CHUNKS_IN_MEMORY);
  }

  /// Whole groups where possible, which also keeps each column aligned.
  public static int rows(Hardware hardware, long rowBytes) {
    int rows = Math.clamp(bytes(hardware) / Math.max(1, rowBytes), 1, MAX_ROWS);
    return rows < DeviceKernel.MAX_GROUP_SIZE ? rows : rows - rows % DeviceKernel.MAX_GROUP_SIZE;
  }
}
