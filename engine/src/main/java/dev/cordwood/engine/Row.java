package dev.cordwood.engine;

import dev.cordwood.engine.fields.RowContent;
import dev.cordwood.engine.scoring.MatrixArrays;
import org.jspecify.annotations.Nullable;

/// One row that is filled by feature name, for a service that gets its input as fields. It can be
/// reused, by one thread at a time. A feature that is not set is missing; in a row of [NamedRows],
/// it has the shared value.
///
/// ```java
/// Row row = forest.newRow();
/// float score = scorer.predictOne(row.clear().set("age", 38).set("job", "Sales"));
/// ```
///
/// In a model without names, the features are called `f0`, `f1` and so on. Labels are found as
/// [Forest#categoryCode] finds them. Each setter also takes a feature's
/// [index][Forest#featureIndex], which saves looking up its name, and throws
/// [IndexOutOfBoundsException] for one that the model lacks.
public final class Row {
  final RowContent cells;

  private final RowStage stage;

  Row(RowStage stage, @Nullable Row shared) {
    this.stage = stage;
    this.cells = stage.newCells(shared == null ? null : shared.cells);
  }

  /// Unsets every feature, and takes any offset away.
  public Row clear() {
    cells.clear();
    return this;
  }

  /// Sets a numeric feature; NaN is missing. For a feature that takes labels, the number is a
  /// label, such as 70 for `"70"`, and never a code.
  ///
  /// @throws IllegalArgumentException if the model has no such feature
  public Row set(String name, double value) {
    return set(stage.find(name), value);
  }

  /// As [#set(String, double)], with all 64 bits of a label such as an id.
  public Row set(String name, long value) {
    return set(stage.find(name), value);
  }

  /// Sets a truth value: 1 or 0 for a numeric feature, and else the label `true` or `false`.
  ///
  /// @throws IllegalArgumentException if the model has no such feature
  public Row set(String name, boolean value) {
    return set(stage.find(name), value);
  }

  /// Sets a categorical feature by its label, or one that has a [ValueFormat] by its text, such as
  /// `2024-01-31` or `$1,200`. Null is missing.
  ///
  /// @throws IllegalArgumentException if the model has no such feature, or cannot read text for it
  public Row set(String name, @Nullable String label) {
    return set(stage.find(name), label);
  }

  /// As [#set(String, double)], by index.
  public Row set(int feature, double value) {
    cells.setNumber(feature, value);
    return this;
  }

  /// As [#set(String, long)], by index.
  public Row set(int feature, long value) {
    cells.setWhole(feature, value);
    return this;
  }

  /// As [#set(String, boolean)], by index.
  public Row set(int feature, boolean value) {
    cells.setTruth(feature, value);
    return this;
  }

  /// As [#set(String, String)], by index.
  public Row set(int feature, @Nullable String label) {
    if (label == null) {
      cells.setNumber(feature, Double.NaN);
    } else {
      cells.setText(feature, label);
    }
    return this;
  }

  /// Sets the row's base margin, one for each output; see [Matrix#withOffsets].
  ///
  /// @throws IllegalArgumentException unless there are [Forest#outputCount]
  public Row offset(double... margins) {
    RowStage.requireOffsetCount(stage.outputCount, margins.length);
    cells.setOffsets(margins);
    return this;
  }

  /// Looks up labels in another forest from now on, those that are set already too.
  void follow(Forest forest) {
    stage.follow(forest);
  }

  /// What the forest's trees read. Forests that share their features may share rows.
  MatrixArrays asMatrix(Forest forest) {
    stage.begin(forest, 1);
    stage.put(0, cells);
    return stage.finish(forest.outputCount());
  }
}
