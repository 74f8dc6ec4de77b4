package dev.cordwood.engine;

import dev.cordwood.engine.importer.ModelReader;
import dev.cordwood.engine.watch.ModelWatcher;
import dev.cordwood.engine.watch.WatchedFiles;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;

/// Named [LiveScorer]s that follow files and folders: models appear, change and go as their files
/// do. A model is named by its file, less the ending.
///
/// ```java
/// try (LiveModels models = LiveScorer.builder().watchAll(List.of(folder), interval, listener);
///     HeldModel churn = models.hold("churn").orElseThrow()) {
///   churn.predict(row, results);
/// }
/// ```
///
/// Any number of threads may use it, and looking up a model takes no lock. One background thread
/// serves all sets and all watched scorers of the process.
public final class LiveModels implements AutoCloseable {
  /// Is told what becomes of the files: by the caller's thread at the start, and then by the
  /// watching thread, which it must not hold up.
  @FunctionalInterface
  public interface Listener {
    /// A file or folder is not used, and any version that was live serves on. It is told once for
    /// each content, and the cause's message names the file.
    void failed(Path file, Throwable cause);

    /// A model has appeared, or has a new version.
    default void wentLive(String name, long version) {}

    /// A model's file has gone, and so has the model.
    default void removed(String name) {}
  }

  private final LiveSettings settings;
  private final Listener listener;
  private final ModelWatcher watcher;
  private final Map<String, LiveScorer> scorers = new ConcurrentHashMap<>();

  /// The last version of each model that has gone, so that no number ever stands for two forests.
  private final Map<String, Long> lastVersions = new ConcurrentHashMap<>();

  private volatile boolean closed;

  LiveModels(LiveSettings settings, WatchedFiles files, Listener listener) {
    this.settings = settings;
    this.listener = listener;
    this.watcher = new ModelWatcher(files, new Deployments());
  }

  static LiveModels start(
      LiveSettings settings, WatchedFiles files, Duration interval, Listener listener) {
    if (!interval.isPositive()) {
      throw new IllegalArgumentException("the interval must be positive, not " + interval);
    }
    LiveModels models = new LiveModels(settings, files, listener);
    try {
      models.watcher.start(interval);
      return models;
    } catch (RuntimeException | Error failure) {
      models.close();
      throw failure;
    }
  }

  /// The names of the models that are live now, in order.
  public List<String> names() {
    return scorers.keySet().stream().sorted().toList();
  }

  /// Keeps a model's live version until the hold is closed, even if its file changes or goes. It is
  /// empty if no model has that name.
  public Optional<HeldModel> hold(String name) {
    LiveScorer live = scorers.get(name);
    ModelVersion model = live == null ? null : live.tryEnter();
    return model == null ? Optional.empty() : Optional.of(new HeldModel(model));
  }

  /// A model's live scorer. It belongs to the set, which closes it when its file goes; its calls
  /// then throw [IllegalStateException].
  public Optional<LiveScorer> find(String name) {
    return Optional.ofNullable(scorers.get(name));
  }

  /// Stops watching and closes every model. Calls in progress and holds finish first.
  @Override
  public void close() {
    stopWatching();
    scorers.keySet().forEach(this::remove);
  }

  void stopWatching() {
    closed = true;
    watcher.stop();
  }

  /// Looks at the files once, as the watching thread does.
  void poll() {
    watcher.poll();
  }

  /// Returns the version that the forest became.
  private long putLive(String name, Forest forest) {
    LiveScorer live = scorers.get(name);
    if (live != null) {
      live.swap(forest);
      return live.version();
    }
    long version = lastVersions.getOrDefault(name, 0L) + 1;
    try {
      scorers.put(name, new LiveScorer(settings, forest, version));
    } catch (IllegalArgumentException unsuited) {
      throw new IllegalArgumentException(forest.name() + ": " + unsuited.getMessage(), unsuited);
    }
    lastVersions.remove(name);
    if (closed) {
      remove(name);
    }
    return version;
  }

  private void remove(String name) {
    LiveScorer live = scorers.remove(name);
    if (live != null) {
      live.close();
      lastVersions.put(name, live.version());
    }
  }

  private Forest amended(Forest forest) {
    try {
      return settings.amendment().apply(forest);
    } catch (IllegalArgumentException unsuited) {
      throw new IllegalArgumentException(forest.name() + ": " + unsuited.getMessage(), unsuited);
    }
  }

  private void tell(Runnable news) {
    try {
      if (!closed) {
        news.run();
      }
    } catch (RuntimeException | AssertionError listenerFailure) {
      // The watch must outlive a faulty listener.
      Thread thread = Thread.currentThread();
      thread.getUncaughtExceptionHandler().uncaughtException(thread, listenerFailure);
    }
  }

  private final class Deployments implements ModelWatcher.Target {
    /// Copies the file, since a mapped one would change under the model when it is overwritten.
    @Override
    public boolean deploy(String name, Path file, BooleanSupplier isUnchanged) {
      Forest forest = ForestFiles.read(file.toString(), () -> ModelReader.copy(file));
      long version;
      try {
        if (!isUnchanged.getAsBoolean()) {
          forest.close();
          return false;
        }
        version = putLive(name, amended(forest));
      } catch (RuntimeException | Error failure) {
        forest.close();
        throw failure;
      }
      tell(() -> listener.wentLive(name, version));
      return true;
    }

    @Override
    public void withdraw(String name) {
      remove(name);
      tell(() -> listener.removed(name));
    }

    @Override
    public void report(Path file, Throwable failure) {
      tell(() -> listener.failed(file, failure));
    }
  }
}
