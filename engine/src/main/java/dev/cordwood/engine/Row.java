package dev.cordwood.engine;

import dev.cordwood.engine.fields.FeatureIndex;
import dev.cordwood.engine.fields.UnsettledCells;
import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.scoring.MatrixArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// One row that is filled by feature name, for a service that gets its input as fields. It can be
/// reused, by one thread at a time. A feature that is not set is missing.
///
/// ```java
/// Row row = forest.newRow();
/// float score = scorer.predictOne(row.clear().set("age", 38).set("job", "Sales"));
/// ```
///
/// In a model without names, the features are called `f0`, `f1` and so on. Labels are found as
/// [Forest#categoryCode] finds them.
public final class Row {
  private static final long MAX_EXACT_WHOLE = 1L << 53;

  final Forest forest;

  private final double[] values;
  private final @Nullable UnsettledCells unsettled;
  private final double[] offsets;
  private final MatrixArrays plain;
  private final MatrixArrays withOffsets;
  private boolean hasOffsets;

  Row(Forest forest, @Nullable UnsettledCells unsettled) {
    this.forest = forest;
    this.values = new double[forest.featureCount()];
    this.unsettled = unsettled;
    this.offsets = new double[forest.outputCount()];
    this.plain = MatrixArrays.dense(values, 1, false);
    this.withOffsets = plain.withOffsets(offsets);
    Arrays.fill(values, Double.NaN);
  }

  /// Makes every feature missing, and takes any offset away.
  public Row clear() {
    hasOffsets = false;
    Arrays.fill(values, Double.NaN);
    if (unsettled != null) {
      unsettled.clear();
    }
    return this;
  }

  /// Sets a numeric feature; NaN is missing. For a feature that takes labels, the number is a
  /// label, such as 70 for `"70"`, and never a code.
  ///
  /// @throws IllegalArgumentException if the model has no such feature
  public Row set(String name, double value) {
    return setNumber(name, value, null);
  }

  /// As [#set(String, double)], with all 64 bits of a label such as an id.
  public Row set(String name, long value) {
    boolean isExact = value >= -MAX_EXACT_WHOLE && value <= MAX_EXACT_WHOLE;
    return setNumber(name, (double) value, isExact ? null : Long.toString(value));
  }

  /// Sets a truth value: 1 or 0 for a numeric feature, and else the label `true` or `false`.
  ///
  /// @throws IllegalArgumentException if the model has no such feature
  public Row set(String name, boolean value) {
    return setNumber(name, value ? 1 : 0, Boolean.toString(value));
  }

  /// Sets a categorical feature by its label; null is missing.
  ///
  /// @throws IllegalArgumentException if the model has no such feature, or no labels for it
  public Row set(String name, @Nullable String label) {
    if (label == null) {
      return setNumber(name, Double.NaN, null);
    }
    int feature = forest.featureIndex(name);
    int slot = unsettled == null ? -1 : unsettled.slotOf(feature);
    if (unsettled == null) {
      values[feature] = forest.categoryCode(feature, label);
    } else if (slot >= 0 && unsettled.accepts(slot, label)) {
      unsettled.set(slot, Double.NaN, label);
    } else {
      throw FeatureIndex.noLabelsFor(forest.features(), feature);
    }
    return this;
  }

  /// Sets the row's base margin, one for each output; see [Matrix#withOffsets].
  ///
  /// @throws IllegalArgumentException unless there are [Forest#outputCount]
  public Row offset(double... margins) {
    if (margins.length != offsets.length) {
      throw new IllegalArgumentException(
          "the model takes an offset for each of its %d outputs, not %d"
              .formatted(offsets.length, margins.length));
    }
    System.arraycopy(margins, 0, offsets, 0, offsets.length);
    hasOffsets = true;
    return this;
  }

  /// What the trees read.
  MatrixArrays asMatrix() {
    if (unsettled != null) {
      unsettled.writeTo(values);
    }
    return hasOffsets ? withOffsets : plain;
  }

  /// `label` spells the number where its digits do not.
  private Row setNumber(String name, double number, @Nullable String label) {
    int feature = forest.featureIndex(name);
    int slot = unsettled == null ? -1 : unsettled.slotOf(feature);
    if (unsettled != null && slot >= 0) {
      unsettled.set(slot, number, label);
    } else if (unsettled == null && !Double.isNaN(number) && forest.takesLabels(feature)) {
      values[feature] =
          forest.categoryCode(feature, label == null ? spell(feature, number) : label);
    } else {
      values[feature] = number;
    }
    return this;
  }

  /// CatBoost may have been trained on the text of a column of floats, such as `3.0`.
  private String spell(int feature, double number) {
    String plain = Spellings.of(number);
    boolean knowsOnlyFloat =
        forest.features().hashed().contains(feature)
            && !forest.isKnownLabel(feature, plain)
            && forest.isKnownLabel(feature, plain + ".0");
    return knowsOnlyFloat ? plain + ".0" : plain;
  }
}
