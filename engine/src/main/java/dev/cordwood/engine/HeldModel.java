package dev.cordwood.engine;

import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;

/// One version of a live model, kept for the length of a request. Its names, labels and outputs all
/// belong together, whatever is swapped in meanwhile.
///
/// ```java
/// try (HeldModel model = live.hold()) {
///   Row row = model.forest().newRow().set("age", 38);
///   model.predict(row, results);
/// }
/// ```
///
/// Any thread may use it and close it. A version is freed after its last hold is closed, so its
/// forest and scorers must be neither kept beyond that nor closed by the caller.
public final class HeldModel implements AutoCloseable {
  private final ModelVersion model;
  private final int stripe = CallCounter.ownStripe();
  private final AtomicBoolean closed = new AtomicBoolean();

  /// Takes over a call that this thread has entered.
  HeldModel(ModelVersion model) {
    this.model = model;
  }

  /// See [LiveScorer#version].
  public long version() {
    return model.number();
  }

  /// The version's forest, which is the same object for all its holds.
  public Forest forest() {
    return open().forest();
  }

  /// The outputs that suit the model, found without planning any. Planning may still find that its
  /// trees are beyond the limits of SHAP.
  public Set<Output> outputs() {
    return open().outputs();
  }

  /// The number of an output's values for each row, found without planning it.
  ///
  /// @throws IllegalArgumentException if the output does not suit the model
  public int outputWidth(Output output) {
    return open().outputWidth(output);
  }

  /// The version's scorer for an output, with the live scorer's other settings. The first caller
  /// waits while it is planned. From then on, each new version plans it before going live.
  ///
  /// @throws IllegalArgumentException if the output does not suit the model
  public Scorer scorer(Output output) {
    return open().scorer(output);
  }

  /// Whether [#scorer] returns at once, which matters to a thread that must not block.
  public boolean isPlanned(Output output) {
    return open().isPlanned(output);
  }

  /// Fills `results` for the first `rowCount` rows.
  public void predict(float[] rows, int rowCount, Results results) {
    results.fill(open(), rows, rows.length, rowCount);
  }

  /// Fills `results` for the first `rowCount` rows, comparing in float64 where the library does.
  public void predict(double[] rows, int rowCount, Results results) {
    results.fill(open(), rows, rows.length, rowCount);
  }

  /// Fills `results` for all rows of a matrix.
  public void predict(Matrix rows, Results results) {
    results.fill(open(), rows.arrays, Long.MAX_VALUE, rows.rowCount());
  }

  /// Fills `results` for a row of this version's forest, or of its live scorer.
  public void predict(Row row, Results results) {
    results.fill(open(), row);
  }

  /// Fills `results` for a batch of this version's forest, or of its live scorer.
  public void predict(NamedRows rows, Results results) {
    results.fill(open(), rows);
  }

  /// Lets the version go. Closing again does nothing.
  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      model.calls().leave(stripe);
    }
  }

  private ModelVersion open() {
    if (closed.get()) {
      throw new IllegalStateException("the held model is closed");
    }
    return model;
  }
}
