package dev.cordwood.engine.watch;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/// The one thread that polls all watched files of the process, loads those that have changed, and
/// frees the versions that outlasted their swap. It ends when it has no work.
public final class WatcherThread {
  private static final ScheduledThreadPoolExecutor QUEUE = newQueue();

  private WatcherThread() {}

  public static void runAfter(Duration delay, Runnable work) {
    Future<?> unused = QUEUE.schedule(reporting(work), nanos(delay), TimeUnit.NANOSECONDS);
  }

  /// Runs `work` until it is cancelled, with `pause` before each run.
  static Future<?> repeat(Duration pause, Runnable work) {
    return QUEUE.scheduleWithFixedDelay(
        reporting(work), nanos(pause), nanos(pause), TimeUnit.NANOSECONDS);
  }

  private static long nanos(Duration time) {
    return TimeUnit.NANOSECONDS.convert(time);
  }

  /// The executor would hide a failure, and never run that work again.
  private static Runnable reporting(Runnable work) {
    return () -> {
      try {
        work.run();
      } catch (RuntimeException | Error failure) {
        Thread thread = Thread.currentThread();
        thread.getUncaughtExceptionHandler().uncaughtException(thread, failure);
      }
    };
  }

  private static ScheduledThreadPoolExecutor newQueue() {
    ScheduledThreadPoolExecutor queue =
        new ScheduledThreadPoolExecutor(
            1, Thread.ofPlatform().daemon().name("cordwood-watcher").factory());
    queue.setKeepAliveTime(1, TimeUnit.SECONDS);
    queue.allowCoreThreadTimeOut(true);
    queue.setRemoveOnCancelPolicy(true);
    return queue;
  }
}
