package dev.cordwood.engine;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.events.Events;
import dev.cordwood.engine.events.SwapEvent;
import dev.cordwood.engine.watch.WatchedFiles;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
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
/// Each call is answered by one whole model, takes no lock, and once warm allocates nothing. A call
/// with [Results] gives several outputs and reasons, and [#hold] keeps one model for several calls.
/// The live scorer owns its forests, and closes each after the last call that uses it.
public final class LiveScorer implements AutoCloseable {
  private final LiveSettings settings;

  /// Makes swaps take turns. Scoring never touches it.
  private final Object swapping = new Object();

  private volatile ModelVersion live;
  private volatile boolean closed;
  private volatile Runnable stopWatching = () -> {};

  LiveScorer(LiveSettings settings, Forest first, long version) {
    this.settings = settings;
    this.live = new ModelVersion(version, first, settings, true);
  }

  /// Starts with the defaults of [Scorer#builder], and with [Scorer.Builder#warmUp] on.
  public static Builder builder() {
    return new Builder();
  }

  /// The number of values in a row, which no swap changes without [Builder#allowNewFeatures].
  public int featureCount() {
    return live.scorer().featureCount();
  }

  /// The number of results for each row, which no swap changes.
  public int outputWidth() {
    return live.scorer().outputWidth();
  }

  /// Whether rows hold CatBoost's hashes of labels, so that floats are refused. No swap changes it
  /// without [Builder#allowNewFeatures].
  public boolean needsDoubles() {
    return live.scorer().needsDoubles();
  }

  /// 1 for the first forest, and one more after each swap.
  public long version() {
    return live.number();
  }

  /// As [Scorer#predictOne(float\[\])].
  public float predictOne(float[] row) {
    ModelVersion model = enterByPosition();
    try {
      return model.scorer().predictOne(row);
    } finally {
      model.calls().leave();
    }
  }

  /// As [Scorer#predictOne(double\[\])].
  public float predictOne(double[] row) {
    ModelVersion model = enterByPosition();
    try {
      return model.scorer().predictOne(row);
    } finally {
      model.calls().leave();
    }
  }

  /// As [Scorer#predict(float\[\], int, float\[\])].
  public void predict(float[] rows, int rowCount, float[] out) {
    ModelVersion model = enterByPosition();
    try {
      model.scorer().predict(rows, rowCount, out);
    } finally {
      model.calls().leave();
    }
  }

  /// As [Scorer#predict(double\[\], int, float\[\])].
  public void predict(double[] rows, int rowCount, float[] out) {
    ModelVersion model = enterByPosition();
    try {
      model.scorer().predict(rows, rowCount, out);
    } finally {
      model.calls().leave();
    }
  }

  /// As [Scorer#predict(FloatBuffer, int, float\[\])].
  public void predict(FloatBuffer rows, int rowCount, float[] out) {
    ModelVersion model = enterByPosition();
    try {
      model.scorer().predict(rows, rowCount, out);
    } finally {
      model.calls().leave();
    }
  }

  /// As [Scorer#predict(FloatBuffer, int, FloatBuffer)].
  public void predict(FloatBuffer rows, int rowCount, FloatBuffer out) {
    ModelVersion model = enterByPosition();
    try {
      model.scorer().predict(rows, rowCount, out);
    } finally {
      model.calls().leave();
    }
  }

  /// As [Scorer#predict(ByteBuffer, int, float\[\])].
  public void predict(ByteBuffer rows, int rowCount, float[] out) {
    ModelVersion model = enterByPosition();
    try {
      model.scorer().predict(rows, rowCount, out);
    } finally {
      model.calls().leave();
    }
  }

  /// As [Scorer#predict(ByteBuffer, int, ByteBuffer)].
  public void predict(ByteBuffer rows, int rowCount, ByteBuffer out) {
    ModelVersion model = enterByPosition();
    try {
      model.scorer().predict(rows, rowCount, out);
    } finally {
      model.calls().leave();
    }
  }

  /// As [Scorer#predict(RowView, float\[\])].
  public void predict(RowView rows, float[] out) {
    ModelVersion model = enterByPosition();
    try {
      model.scorer().predict(rows, out);
    } finally {
      model.calls().leave();
    }
  }

  /// Fills `results` for the first `rowCount` rows, all from one version.
  public void predict(float[] rows, int rowCount, Results results) {
    ModelVersion model = enterByPosition();
    try {
      results.fill(model, rows, rows.length, rowCount);
    } finally {
      model.calls().leave();
    }
  }

  /// As [#predict(float\[\], int, Results)], comparing in float64 where the source library does.
  public void predict(double[] rows, int rowCount, Results results) {
    ModelVersion model = enterByPosition();
    try {
      results.fill(model, rows, rows.length, rowCount);
    } finally {
      model.calls().leave();
    }
  }

  /// A row to fill by feature name, which stays usable after swaps.
  public Row newRow() {
    return new Row(newStage(), null);
  }

  /// An empty batch to fill by feature name, which stays usable after swaps.
  public NamedRows newRows() {
    return new NamedRows(newStage());
  }

  /// As [#predict(NamedRows, float\[\])], for one row with one result.
  public float predictOne(Row row) {
    ModelVersion model = enter();
    try {
      row.follow(model.forest());
      return model.scorer().predictOne(row);
    } finally {
      model.calls().leave();
    }
  }

  /// As [Scorer#predict(NamedRows, float\[\])]. After a swap, the rows' labels are looked up again
  /// in the new forest, so this is safe with [Builder#allowNewCodes] too.
  public void predict(NamedRows rows, float[] out) {
    ModelVersion model = enter();
    try {
      rows.follow(model.forest());
      model.scorer().predict(rows, out);
    } finally {
      model.calls().leave();
    }
  }

  /// Fills `results` for one row, all from one version.
  public void predict(Row row, Results results) {
    ModelVersion model = enter();
    try {
      results.fill(model, row);
    } finally {
      model.calls().leave();
    }
  }

  /// Fills `results` for all rows of a batch, all from one version.
  public void predict(NamedRows rows, Results results) {
    ModelVersion model = enter();
    try {
      results.fill(model, rows);
    } finally {
      model.calls().leave();
    }
  }

  /// Keeps the version that is live now until the hold is closed. Swaps go on meanwhile.
  public HeldModel hold() {
    return new HeldModel(enter());
  }

  /// Runs several steps on one model, such as looking up labels and then scoring. The forest and
  /// scorer stay open until `steps` returns; it must neither keep nor close them.
  public <T extends @Nullable Object> T withModel(BiFunction<Forest, Scorer, T> steps) {
    ModelVersion model = enter();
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
    ModelVersion old;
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
    stopWatching.run();
    synchronized (swapping) {
      if (closed) {
        return;
      }
      closed = true;
    }
    live.retire();
  }

  /// The live version with this call counted, or null once closed.
  ///
  /// It counts the call first and checks afterwards, whereas a swap publishes first and reads the
  /// count afterwards. So either the swap sees the call, or the call sees the swap.
  @SuppressWarnings("ReferenceEquality")
  @Nullable ModelVersion tryEnter() {
    while (!closed) {
      ModelVersion model = live;
      model.calls().enter();
      if (model == live && !closed) {
        return model;
      }
      model.calls().leave();
    }
    return null;
  }

  private ModelVersion enter() {
    ModelVersion model = tryEnter();
    if (model == null) {
      throw closedScorer();
    }
    return model;
  }

  private ModelVersion enterByPosition() {
    ModelVersion model = enter();
    if (!model.keepsPositions()) {
      model.calls().leave();
      throw new IllegalStateException(
          "a swap has changed the features or their codes; fill rows by name, or hold() a version");
    }
    return model;
  }

  private RowStage newStage() {
    Forest forest = live.forest();
    return new RowStage(forest, settings.allowNewFeatures() && !forest.featureNames().isEmpty());
  }

  private ModelVersion successor(ModelVersion old, Forest forest) {
    if (closed) {
      throw closedScorer();
    }
    try {
      return old.followedBy(forest, settings);
    } catch (IllegalArgumentException mismatch) {
      throw new IllegalArgumentException(
          forest.name() + " cannot replace the live model: " + mismatch.getMessage(), mismatch);
    }
  }

  private static IllegalStateException closedScorer() {
    return new IllegalStateException("the live scorer is closed");
  }

  /// The settings of a [LiveScorer], or of each of a set of [LiveModels].
  public static final class Builder {
    private Consumer<Scorer.Builder> scorer = unused -> {};
    private UnaryOperator<Forest> amendment = UnaryOperator.identity();
    private boolean allowNewCodes;
    private boolean allowNewFeatures;

    private Builder() {}

    /// Sets up the scorer of each forest, as in `scorer -> scorer.output(Output.MARGIN)`.
    public Builder scorer(Consumer<Scorer.Builder> settings) {
      this.scorer = requireNonNull(settings);
      return this;
    }

    /// Supplies what a watched file lacks, as in `forest -> forest.withMissingValue(-999)`. It must
    /// give the forest itself, or one from its `with` methods.
    public Builder amend(UnaryOperator<Forest> amendment) {
      this.amendment = requireNonNull(amendment);
      return this;
    }

    /// Accepts a forest that gives other codes to category labels. That is safe only when all
    /// callers fill rows by name, or look up codes and score under one [LiveScorer#hold].
    public Builder allowNewCodes(boolean allowNewCodes) {
      this.allowNewCodes = allowNewCodes;
      return this;
    }

    /// Accepts a forest that adds, drops or reorders named features, or gives their labels other
    /// codes. The rows of [LiveScorer#newRow] and [LiveScorer#newRows] then take any name, and each
    /// version reads those that it has. Once such a forest is live, the live scorer refuses rows
    /// that were filled by position.
    public Builder allowNewFeatures(boolean allowNewFeatures) {
      this.allowNewFeatures = allowNewFeatures;
      return this;
    }

    /// Puts a first forest live and takes it over.
    ///
    /// @throws IllegalArgumentException if the settings do not suit the forest
    public LiveScorer build(Forest first) {
      return new LiveScorer(settings(), first, 1);
    }

    /// Puts a file's model live, and swaps again whenever the file has changed and then stayed the
    /// same for one `interval`. A new file that cannot be read or used leaves the old model
    /// serving, and its exception goes to `onFailure`, once, on the watching thread.
    ///
    /// @throws ModelException if the file's first content is no usable model
    /// @throws java.io.UncheckedIOException if the file cannot be read at first
    public LiveScorer watch(Path file, Duration interval, Consumer<? super Throwable> onFailure) {
      requireNonNull(onFailure);
      LiveModels one =
          LiveModels.start(
              settings(),
              WatchedFiles.only(file),
              interval,
              (unusedFile, cause) -> onFailure.accept(cause));
      LiveScorer live = one.find(one.names().getFirst()).orElseThrow();
      live.stopWatching = one::stopWatching;
      return live;
    }

    /// As [#watch], for model files and for all the models in folders, each under its own name. It
    /// returns when those that are there now are live. A file in a folder that cannot be used goes
    /// to the listener, but one in `paths` itself makes this throw.
    ///
    /// @throws IllegalArgumentException if two files in `paths` give the same name
    /// @throws ModelException if a file in `paths` is no usable model
    /// @throws java.io.UncheckedIOException if one of `paths` cannot be read
    public LiveModels watchAll(List<Path> paths, Duration interval, LiveModels.Listener listener) {
      return LiveModels.start(
          settings(), WatchedFiles.of(paths), interval, requireNonNull(listener));
    }

    LiveSettings settings() {
      return new LiveSettings(scorer, amendment, allowNewCodes, allowNewFeatures);
    }
  }
}
