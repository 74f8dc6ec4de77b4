package dev.cordwood.engine;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.events.Events;
import dev.cordwood.engine.events.SwapEvent;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// A [Scorer] whose forest can be replaced while other threads score.
///
/// ```java
/// try (LiveScorer live = LiveScorer.builder().build(Forest.load(monday))) {
///   float score = live.predictOne(row);
///   live.swap(Forest.load(tuesday));
/// }
/// ```
///
/// Each call is answered by one whole model, takes no lock, and once warm allocates nothing. The
/// live scorer owns its forests, and closes each after the last call that uses it.
public final class LiveScorer implements AutoCloseable {
  private final Consumer<Scorer.Builder> settings;
  private final boolean allowNewCodes;
  private final @Nullable ModelWatcher watcher;

  /// Makes swaps take turns. Scoring never touches it.
  private final Object swapping = new Object();

  private volatile LiveModel live;
  private volatile boolean closed;

  private LiveScorer(Builder builder, Forest first, @Nullable ModelWatcher watcher) {
    this.settings = builder.settings;
    this.allowNewCodes = builder.allowNewCodes;
    this.watcher = watcher;
    this.live = prepare(settings, first, 1);
  }

  /// Starts with the defaults of [Scorer#builder], and with [Scorer.Builder#warmUp] on.
  public static Builder builder() {
    return new Builder();
  }

  /// The number of values in a row, which no swap changes.
  public int featureCount() {
    return live.scorer().featureCount();
  }

  /// The number of results for each row, which no swap changes.
  public int outputWidth() {
    return live.scorer().outputWidth();
  }

  /// Whether rows hold CatBoost's hashes of labels, so that floats are refused. No swap changes it.
  public boolean needsDoubles() {
    return live.scorer().needsDoubles();
  }

  /// 1 for the first forest, and one more after each swap.
  public long version() {
    return live.version();
  }

  /// As [Scorer#predictOne(float\[\])].
  public float predictOne(float[] row) {
    LiveModel model = enter();
    try {
      return model.scorer().predictOne(row);
    } finally {
      model.calls().leave();
    }
  }

  /// As [Scorer#predictOne(double\[\])].
  public float predictOne(double[] row) {
    LiveModel model = enter();
    try {
      return model.scorer().predictOne(row);
    } finally {
      model.calls().leave();
    }
  }

  /// As [Scorer#predict(float\[\], int, float\[\])].
  public void predict(float[] rows, int rowCount, float[] out) {
    LiveModel model = enter();
    try {
      model.scorer().predict(rows, rowCount, out);
    } finally {
      model.calls().leave();
    }
  }

  /// As [Scorer#predict(double\[\], int, float\[\])].
  public void predict(double[] rows, int rowCount, float[] out) {
    LiveModel model = enter();
    try {
      model.scorer().predict(rows, rowCount, out);
    } finally {
      model.calls().leave();
    }
  }

  /// As [Scorer#predict(FloatBuffer, int, float\[\])].
  public void predict(FloatBuffer rows, int rowCount, float[] out) {
    LiveModel model = enter();
    try {
      model.scorer().predict(rows, rowCount, out);
    } finally {
      model.calls().leave();
    }
  }

  /// As [Scorer#predict(FloatBuffer, int, FloatBuffer)].
  public void predict(FloatBuffer rows, int rowCount, FloatBuffer out) {
    LiveModel model = enter();
    try {
      model.scorer().predict(rows, rowCount, out);
    } finally {
      model.calls().leave();
    }
  }

  /// As [Scorer#predict(ByteBuffer, int, float\[\])].
  public void predict(ByteBuffer rows, int rowCount, float[] out) {
    LiveModel model = enter();
    try {
      model.scorer().predict(rows, rowCount, out);
    } finally {
      model.calls().leave();
    }
  }

  /// As [Scorer#predict(ByteBuffer, int, ByteBuffer)].
  public void predict(ByteBuffer rows, int rowCount, ByteBuffer out) {
    LiveModel model = enter();
    try {
      model.scorer().predict(rows, rowCount, out);
    } finally {
      model.calls().leave();
    }
  }

  /// As [Scorer#predict(RowView, float\[\])].
  public void predict(RowView rows, float[] out) {
    LiveModel model = enter();
    try {
      model.scorer().predict(rows, out);
    } finally {
      model.calls().leave();
    }
  }

  /// An empty batch to fill by feature name, which stays usable after swaps.
  public NamedRows newRows() {
    return live.forest().newRows();
  }

  /// As [Scorer#predict(NamedRows, float\[\])]. After a swap, the rows' labels are looked up again
  /// in the new forest, so this is safe with [Builder#allowNewCodes] too.
  public void predict(NamedRows rows, float[] out) {
    LiveModel model = enter();
    try {
      rows.follow(model.forest());
      model.scorer().predict(rows, out);
    } finally {
      model.calls().leave();
    }
  }

  /// Runs several steps on one model, such as looking up labels and then scoring. The forest and
  /// scorer stay open until `steps` returns; it must neither keep nor close them.
  public <T extends @Nullable Object> T withModel(BiFunction<Forest, Scorer, T> steps) {
    LiveModel model = enter();
    try {
      return steps.apply(model.forest(), model.scorer());
    } finally {
      model.calls().leave();
    }
  }

  /// Plans and warms a forest on this thread while the old one serves, then puts it live and takes
  /// it over. If this throws, the old forest still serves and the new one is still the caller's.
  ///
  /// @throws IllegalArgumentException if the forest does not suit the scorer's settings, or if it
  ///   would change the meaning of callers' rows or results
  /// @throws IllegalStateException if the forest or this scorer is closed
  public void swap(Forest forest) {
    LiveModel old;
    synchronized (swapping) {
      old = live;
      SwapEvent event = Events.beginSwap();
      String failure = null;
      try {
        live = successor(old, forest);
      } catch (RuntimeException | Error refusal) {
        failure = refusal.toString();
        throw refusal;
      } finally {
        if (event != null) {
          event.finish(version(), forest.treeCount(), failure);
        }
      }
    }
    old.retire();
  }

  /// Stops watching and refuses new calls. Calls in progress finish, and then the forest is freed.
  @Override
  public void close() {
    if (watcher != null) {
      watcher.stop();
    }
    synchronized (swapping) {
      if (closed) {
        return;
      }
      closed = true;
    }
    live.retire();
  }

  /// Counts the call first and checks afterwards, whereas a swap publishes first and reads the
  /// count afterwards. So either the swap sees the call, or the call sees the swap.
  @SuppressWarnings("ReferenceEquality")
  private LiveModel enter() {
    while (true) {
      LiveModel model = live;
      model.calls().enter();
      if (model == live && !closed) {
        return model;
      }
      model.calls().leave();
      requireOpen();
    }
  }

  private LiveModel successor(LiveModel old, Forest forest) {
    requireOpen();
    try {
      if (forest.equals(old.forest())) {
        throw new IllegalArgumentException("it is live already");
      }
      Interchange.requireSameRows(old.forest(), forest, allowNewCodes);
      LiveModel next = prepare(settings, forest, old.version() + 1);
      try {
        Interchange.requireSameResults(old, next);
      } catch (IllegalArgumentException mismatch) {
        next.scorer().close();
        throw mismatch;
      }
      return next;
    } catch (IllegalArgumentException mismatch) {
      throw new IllegalArgumentException(
          forest.name() + " cannot replace the live model: " + mismatch.getMessage(), mismatch);
    }
  }

  private static LiveModel prepare(Consumer<Scorer.Builder> settings, Forest forest, long version) {
    Scorer.Builder builder = Scorer.builder(forest).warmUp(true);
    settings.accept(builder);
    Scorer scorer = builder.build();
    WarmUp.prime(scorer);
    return new LiveModel(version, forest, scorer, new CallCounter());
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the live scorer is closed");
    }
  }

  /// The settings of a [LiveScorer].
  public static final class Builder {
    private Consumer<Scorer.Builder> settings = unused -> {};
    private boolean allowNewCodes;

    private Builder() {}

    /// Sets up the scorer of each forest, as in `scorer -> scorer.output(Output.MARGIN)`.
    public Builder scorer(Consumer<Scorer.Builder> settings) {
      this.settings = requireNonNull(settings);
      return this;
    }

    /// Accepts a forest that gives other codes to category labels. That is safe only when all
    /// callers pass [NamedRows], or look up codes and score inside one [LiveScorer#withModel].
    public Builder allowNewCodes(boolean allowNewCodes) {
      this.allowNewCodes = allowNewCodes;
      return this;
    }

    /// Puts a first forest live and takes it over.
    ///
    /// @throws IllegalArgumentException if the settings do not suit the forest
    public LiveScorer build(Forest first) {
      return new LiveScorer(this, first, null);
    }

    /// Puts a file's model live, and swaps again whenever the file has changed and then stayed the
    /// same for one `interval`. A new file that cannot be read or used leaves the old model
    /// serving, and its exception goes to `onFailure`, once, on the watching thread.
    ///
    /// @throws ModelException if the file's first content is no usable model
    /// @throws java.io.UncheckedIOException if the file cannot be read at first
    public LiveScorer watch(Path file, Duration interval, Consumer<? super Throwable> onFailure) {
      if (!interval.isPositive()) {
        throw new IllegalArgumentException("the interval must be positive, not " + interval);
      }
      ModelWatcher watcher = new ModelWatcher(file, requireNonNull(onFailure));
      Forest first = watcher.load();
      try {
        LiveScorer live = new LiveScorer(this, first, watcher);
        watcher.start(live, interval);
        return live;
      } catch (RuntimeException | Error failure) {
        first.close();
        throw failure;
      }
    }
  }
}
