package dev.cordwood.kernels.cpu.jit;

import java.lang.ref.WeakReference;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/// The one thread that warms kernels. Most programs share theirs, and then need no warming at all.
/// It ends when it has no work.
public final class WarmUpThread {
  private static final ThreadPoolExecutor QUEUE =
      new ThreadPoolExecutor(
          0,
          1,
          1,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          Thread.ofPlatform().daemon().name("cordwood-warm-up").factory());

  private WarmUpThread() {}

  /// The queue holds its subject weakly, so that a model does not outlive its scorer there.
  public static <T> void submit(T subject, Consumer<T> work) {
    WeakReference<T> queued = new WeakReference<>(subject);
    QUEUE.execute(
        () -> {
          T alive = queued.get();
          try {
            if (alive != null) {
              work.accept(alive);
            }
          } catch (IllegalStateException closed) {
            // The forest has been closed.
          }
        });
  }
}
