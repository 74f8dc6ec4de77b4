package dev.cordwood.cli.common;

import dev.cordwood.engine.Forest;
import java.io.File;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/// Loads the model of a call such as `score MODEL DATA` while the call is still being parsed. In a
/// new JVM, each of the two takes about a quarter of a small job's time.
public final class EarlyModel implements Callable<Forest> {
  private static final AtomicReference<@Nullable EarlyModel> STARTED = new AtomicReference<>();

  private final File file;
  private final FutureTask<Forest> loading = new FutureTask<>(this);

  private EarlyModel(File file) {
    this.file = file;
  }

  /// Starts loading, if the call's first argument is probably its model. A pipe is left alone, as
  /// it can be read only once.
  public static void startFor(String... args) {
    if (args.length > 2
        && (args[0].equals("score") || args[0].equals("evaluate") || args[0].equals("verify"))
        && !args[1].startsWith("-")
        && new File(args[1]).isFile()) {
      EarlyModel model = new EarlyModel(new File(args[1]));
      STARTED.set(model);
      Thread loader = new Thread(model.loading, "cordwood-model");
      loader.setDaemon(true);
      loader.start();
    }
  }

  /// As [Forest#load(Path)], with the forest that was started on if it is from that file.
  public static Forest load(Path path) {
    EarlyModel early = STARTED.getAndSet(null);
    if (early == null || !early.file.toPath().equals(path)) {
      return Forest.load(path);
    }
    try {
      return early.loading.get();
    } catch (ExecutionException failure) {
      if (failure.getCause() instanceof Error error) {
        throw error;
      }
      throw failure.getCause() instanceof RuntimeException own
          ? own
          : new IllegalStateException(failure);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  @Override
  public Forest call() {
    return Forest.load(file.toPath());
  }
}
