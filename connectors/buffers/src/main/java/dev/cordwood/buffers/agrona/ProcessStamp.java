package dev.cordwood.buffers.agrona;

import java.time.Instant;

/// Names a process in 64 bits: its id, and the time at which it started, since ids are reused. A
/// writer keeps its stamp in the place of a message's id until the message is complete, so that the
/// reader can tell a slow writer from a dead one.
final class ProcessStamp {
  static final long OWN = of(ProcessHandle.current());

  private ProcessStamp() {}

  static long of(ProcessHandle process) {
    long started = process.info().startInstant().map(Instant::toEpochMilli).orElse(0L);
    return process.pid() << Integer.SIZE | (started & 0xFFFF_FFFFL);
  }

  /// False too for bits that are no stamp, and for a process that this one cannot see.
  static boolean isRunning(long stamp) {
    long pid = stamp >> Integer.SIZE;
    return stamp == OWN
        || (pid > 0
            && ProcessHandle.of(pid)
                .filter(process -> of(process) == stamp && !isZombie(process.info()))
                .isPresent());
  }

  /// A dead process keeps its id until its parent collects it, but it loses its command.
  private static boolean isZombie(ProcessHandle.Info process) {
    return process.command().isEmpty() && process.commandLine().isEmpty();
  }
}
