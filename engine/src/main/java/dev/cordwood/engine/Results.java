package dev.cordwood.engine;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// What a call of a [LiveScorer] or [HeldModel] should give, and then what it gave: several outputs
/// and each row's top reasons, all from one version of the model.
///
/// ```java
/// Results results = Results.of(Output.PREDICTION, Output.LABEL).withReasons(3);
/// live.predict(row, results);
/// float risk = results.value(Output.PREDICTION, 0, 0);
/// List<Reason> why = results.reasons(0);
/// ```
///
/// It can be reused, by one thread at a time, and each call replaces its content. It allocates only
/// to hold more than it ever has. A call that fails part-way leaves it with no rows.
public final class Results {
  private static final int MAX_VALUES = Integer.MAX_VALUE - 8;

  /// One output's values, row after row.
  private static final class Values {
    final Output output;
    float[] array = {};
    int width;

    Values(Output output) {
      this.output = output;
    }

    void score(ModelVersion model, Object rows, long rowValues, int rowCount) {
      Scorer scorer = model.scorer(output);
      width = scorer.outputWidth();
      long needed = (long) rowCount * width;
      if (needed > MAX_VALUES) {
        throw new IllegalArgumentException(
            "%d rows have %d values of %s, which no array holds"
                .formatted(rowCount, needed, output));
      }
      if (array.length < needed) {
        array = new float[(int) needed];
      }
      scorer.score(rows, rowValues, rowCount, array, needed);
    }
  }

  private final Set<Output> outputs;
  private final Values[] asked;
  private final @Nullable TopReasons reasons;

  // What the reasons need, whether or not it is among those that were asked for.
  private final Values shap = new Values(Output.SHAP);
  private final Values labels = new Values(Output.LABEL);

  private long version;
  private int rowCount;

  private Results(Set<Output> outputs, @Nullable TopReasons reasons) {
    this.outputs = outputs;
    this.reasons = reasons;
    this.asked =
        outputs.stream()
            .map(
                output ->
                    output == shap.output
                        ? shap
                        : output == labels.output ? labels : new Values(output))
            .toArray(Values[]::new);
  }

  /// Empty results that ask for these outputs.
  public static Results of(Output... outputs) {
    Set<Output> distinct = EnumSet.noneOf(Output.class);
    Collections.addAll(distinct, outputs);
    return new Results(distinct, null);
  }

  /// Empty results that also ask for up to `count` reasons a row: the features with the largest
  /// SHAP values, of either sign. They explain the model's margin, or the predicted class's where
  /// each class has its own.
  public Results withReasons(int count) {
    return new Results(outputs, new TopReasons(count, TopReasons.PREDICTED_CLASS));
  }

  /// As [#withReasons(int)], for one class in every row. For a model of several targets or labels,
  /// which needs this, `classIndex` counts those.
  public Results withReasons(int count, int classIndex) {
    if (classIndex < 0) {
      throw new IllegalArgumentException("classes count from 0, so there is none at " + classIndex);
    }
    return new Results(outputs, new TopReasons(count, classIndex));
  }

  /// The [version][LiveScorer#version] that gave everything here; 0 without a finished call.
  public long version() {
    return version;
  }

  /// The number of rows that were scored.
  public int rowCount() {
    return rowCount;
  }

  /// The number of an output's values for each row.
  ///
  /// @throws IllegalArgumentException if the output was not asked for
  public int outputWidth(Output output) {
    return asked(output).width;
  }

  /// One of a row's [#outputWidth] values of an output.
  public float value(Output output, int row, int column) {
    int width = outputWidth(output);
    return values(output)[
        Objects.checkIndex(row, rowCount) * width + Objects.checkIndex(column, width)];
  }

  /// All values of an output, row after row, without a copy. The array may be longer than they are,
  /// and the next call overwrites it.
  public float[] values(Output output) {
    return asked(output).array;
  }

  /// A new list of a row's reasons, strongest first. A feature that contributes nothing is none.
  ///
  /// @throws IllegalStateException if no reasons were asked for
  public List<Reason> reasons(int row) {
    return IntStream.range(0, reasonCount(row))
        .mapToObj(rank -> new Reason(reasonFeature(row, rank), reasonContribution(row, rank)))
        .toList();
  }

  /// The size of [#reasons], without allocating.
  public int reasonCount(int row) {
    return askedReasons().count(Objects.checkIndex(row, rowCount));
  }

  /// The feature of one of the [#reasons], without allocating.
  public String reasonFeature(int row, int rank) {
    return askedReasons().feature(row, Objects.checkIndex(rank, reasonCount(row)));
  }

  /// The contribution of one of the [#reasons], without allocating.
  public float reasonContribution(int row, int rank) {
    return askedReasons().contribution(row, Objects.checkIndex(rank, reasonCount(row)));
  }

  void fill(ModelVersion model, Row row) {
    clear();
    row.follow(model.forest());
    fill(model, row.asMatrix(model.forest()), Long.MAX_VALUE, 1);
  }

  void fill(ModelVersion model, NamedRows rows) {
    clear();
    rows.follow(model.forest());
    fill(model, rows.asMatrix(model.forest()), Long.MAX_VALUE, rows.rowCount());
  }

  /// `rows` is anything that a [Scorer] reads, and holds `rowValues` values.
  void fill(ModelVersion model, Object rows, long rowValues, int count) {
    clear();
    if (count < 0) {
      throw new IllegalArgumentException("rowCount is " + count);
    }
    for (Values values : asked) {
      values.score(model, rows, rowValues, count);
    }
    if (reasons != null) {
      boolean needsLabels = reasons.prepare(model);
      if (needsLabels && !outputs.contains(Output.LABEL)) {
        labels.score(model, rows, rowValues, count);
      }
      if (!outputs.contains(Output.SHAP)) {
        shap.score(model, rows, rowValues, count);
      }
      reasons.select(shap.array, labels.array, count);
    }
    version = model.number();
    rowCount = count;
  }

  private void clear() {
    version = 0;
    rowCount = 0;
  }

  private Values asked(Output output) {
    for (Values values : asked) {
      if (values.output == output) {
        return values;
      }
    }
    throw new IllegalArgumentException("these results ask for " + outputs + ", not for " + output);
  }

  private TopReasons askedReasons() {
    if (reasons == null) {
      throw new IllegalStateException("these results ask for no reasons; see withReasons");
    }
    return reasons;
  }
}
