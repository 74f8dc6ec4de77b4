package dev.cordwood.trainer;

import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RunControlAccess;

/// Steers a run from any thread. The run asks for its turn before each of its steps, such as a
/// boosting round, so a request takes effect when the step in progress has ended.
public final class RunControl {
  private static final long UNLIMITED = Long.MAX_VALUE;

  static {
    RunControlAccess.install(RunControl::awaitTurn);
  }

  private final Object lock = new Object();
  private long allowed = UNLIMITED;
  private long taken;
  private boolean finished;

  /// A control that lets the run go.
  public RunControl() {}

  /// Holds the run until [#resume], [#step] or [#finish].
  public void pause() {
    change(() -> allowed = 0);
  }

  /// Lets the run go on to its end.
  public void resume() {
    change(() -> allowed = UNLIMITED);
  }

  /// Allows that many further steps, and then holds the run.
  public void step(int steps) {
    Checks.atLeast("steps", steps, 1);
    change(() -> allowed = (allowed == UNLIMITED ? 0 : allowed) + steps);
  }

  /// Ends the run for good, with what it has learned so far.
  public void finish() {
    change(() -> finished = true);
  }

  /// Whether the run may start no further step for now.
  public boolean isPaused() {
    synchronized (lock) {
      return allowed == 0 && !finished;
    }
  }

  /// Whether [#finish] was called.
  public boolean isFinished() {
    synchronized (lock) {
      return finished;
    }
  }

  /// The number of steps that have been started.
  public long stepCount() {
    synchronized (lock) {
      return taken;
    }
  }

  /// For the run itself: waits while it is paused, and returns whether to take another step. An
  /// interrupt counts as [#finish], and stays set.
  private boolean awaitTurn() {
    synchronized (lock) {
      try {
        while (allowed == 0 && !finished) {
          lock.wait();
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      finished |= Thread.currentThread().isInterrupted();
      if (!finished) {
        taken++;
        allowed -= allowed == UNLIMITED ? 0 : 1;
      }
      return !finished;
    }
  }

  private void change(Runnable change) {
    synchronized (lock) {
      change.run();
      lock.notifyAll();
    }
  }
}
