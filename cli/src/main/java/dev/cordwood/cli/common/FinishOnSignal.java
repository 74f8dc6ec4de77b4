package dev.cordwood.cli.common;

import dev.cordwood.trainer.RunControl;
import java.util.concurrent.CompletableFuture;

/// While open, Ctrl-C and `kill` finish a run rather than cut it off: the JVM waits until this is
/// closed, and then exits with the signal's usual code.
public final class FinishOnSignal implements AutoCloseable {
  public final RunControl control = new RunControl();

  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
  private final Thread hook = Thread.ofPlatform().unstarted(this::finishAndWait);

  public FinishOnSignal() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @Override
  public void close() {
    closed.complete(true);
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The signal has come, and the hook is ending.
    }
  }

  private void finishAndWait() {
    control.finish();
    closed.join();
  }
}
