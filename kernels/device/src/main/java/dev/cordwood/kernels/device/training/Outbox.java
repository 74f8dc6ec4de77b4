package dev.cordwood.kernels.device.training;

import dev.cordwood.kernels.device.DeviceArena;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.PinnedMemory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;

/// A small table that the host rewrites on the device without waiting.
final class Outbox {
  final DeviceMemory memory;

  private final DeviceArena arena;
  private final PinnedMemory staged;

  Outbox(DeviceArena arena, long bytes) {
    this.arena = arena;
    this.memory = arena.allocate(bytes);
    this.staged = arena.allocatePinned(bytes);
  }

  /// Queues a copy of what `writer` puts. The arena must wait before the next one.
  void send(Consumer<ByteBuffer> writer) {
    ByteBuffer bytes = staged.segment().asByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    writer.accept(bytes);
    arena.upload(staged, memory, 0, bytes.position());
  }
}
