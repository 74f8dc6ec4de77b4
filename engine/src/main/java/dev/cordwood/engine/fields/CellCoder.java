package dev.cordwood.engine.fields;

import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.labels.LabelBytes;
import dev.cordwood.engine.model.Features;
import org.jspecify.annotations.Nullable;

/// Turns cells into the values that one forest's trees compare, for one row or all rows of a batch.
/// One thread at a time may use it.
public final class CellCoder {
  private final LabelBytes bytes = new LabelBytes();
  private FeatureLabels labels;
  private @Nullable UnsettledCells unsettled;

  /// Counts the forests that it has coded for, so that cells can tell when their codes are stale.
  private int generation;

  /// The last features that were found to read the codes alike, which is slow to find out.
  private Features alike;

  public CellCoder(FeatureLabels labels) {
    this.labels = labels;
    this.unsettled = labels.newUnsettledCells();
    this.alike = labels.features;
  }

  /// Checks that another forest may score the cells.
  ///
  /// @throws IllegalArgumentException if the codes mean something else to it
  @SuppressWarnings("ReferenceEquality")
  public void requireReadableBy(FeatureLabels reader) {
    if (reader.features != alike) {
      if (!labels.features.sharesRowsWith(reader.features)) {
        throw otherFeatures();
      }
      alike = reader.features;
    }
  }

  /// Codes for another forest from now on.
  ///
  /// @throws IllegalArgumentException if its features have other names or places
  @SuppressWarnings("ReferenceEquality")
  public void follow(FeatureLabels next) {
    if (next == labels) {
      return;
    }
    Features was = labels.features;
    Features now = next.features;
    boolean bothNamed = !was.names().isEmpty() && !now.names().isEmpty();
    if (was.count() != now.count() || (bothNamed && !was.names().equals(now.names()))) {
      throw otherFeatures();
    }
    unsettled = next.newUnsettledCells();
    labels = next;
    alike = now;
    generation++;
  }

  int featureCount() {
    return labels.features.count();
  }

  int generation() {
    return generation;
  }

  /// With these, a cell that could own a label list gets its value only once its row is complete.
  @Nullable UnsettledCells unsettled() {
    return unsettled;
  }

  double ofNumber(int feature, double number) {
    return !Double.isNaN(number) && isLabel(feature)
        ? labels.rule(feature).codeOfNumber(number, bytes)
        : asValue(feature, number);
  }

  double ofWhole(int feature, long whole) {
    return isLabel(feature)
        ? labels.rule(feature).codeOfWhole(whole, bytes)
        : asValue(feature, (double) whole);
  }

  double ofTruth(int feature, boolean truth) {
    if (isLabel(feature)) {
      return labels.rule(feature).code(Boolean.toString(truth), bytes);
    }
    return truth ? 1 : 0;
  }

  double ofText(int feature, String label) {
    ValueFormat format = labels.formatOf(feature);
    if (format != null) {
      return format.read(label);
    }
    if (unsettled == null) {
      return labels.rule(feature).code(label, bytes);
    }
    int slot = unsettled.slotOf(feature);
    if (slot < 0) {
      throw FeatureLabels.noLabelsFor(labels.features, feature);
    }
    unsettled.requireAccepted(slot, label);
    return Double.NaN;
  }

  private double asValue(int feature, double number) {
    ValueFormat format = labels.formatOf(feature);
    return format == null ? number : format.read(number);
  }

  private boolean isLabel(int feature) {
    return unsettled == null && labels.takesLabels(feature);
  }

  private static IllegalArgumentException otherFeatures() {
    return new IllegalArgumentException("the row belongs to a forest with other features");
  }
}
