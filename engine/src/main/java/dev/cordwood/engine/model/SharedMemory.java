package dev.cordwood.engine.model;

import java.lang.foreign.Arena;
import java.util.concurrent.locks.LockSupport;

/// The owner of a shared arena, which may be closed while other threads read its memory.
///
/// Later releases stop such a thread with an exception. Java 21 instead refuses to close the arena,
/// which meanwhile looks closed and then opens again. So this keeps the state itself, to turn
/// readers away, and tries until the last has left.
public final class SharedMemory implements AutoCloseable {
  private static final long RETRY_NANOS = 50_000;

  private final Arena arena;
  private volatile boolean open = true;

  public SharedMemory(Arena arena) {
    this.arena = arena;
  }

  public boolean isOpen() {
    return open;
  }

  /// Closing again does nothing.
  @Override
  public synchronized void close() {
    open = false;
    while (arena.scope().isAlive()) {
      try {
        arena.close();
      } catch (IllegalStateException inUse) {
        LockSupport.parkNanos(RETRY_NANOS);
      }
    }
  }
}
