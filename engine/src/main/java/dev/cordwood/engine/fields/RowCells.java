package dev.cordwood.engine.fields;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// What was set in one `Row`. Each cell is coded at once, and is also kept as it was given: for
/// [UnsettledCells], and to be coded again when a live scorer has changed its forest.
public final class RowCells implements RowContent {
  // The kinds of cell.
  static final byte UNSET = 0;
  static final byte NUMBER = 1;
  static final byte WHOLE = 2;
  static final byte TRUTH = 3;
  static final byte TEXT = 4;

  private static final @Nullable String[] NO_TEXTS = {};
  private static final double[] NO_OFFSETS = {};

  private final CellCoder coder;

  /// Supplies whatever this row does not set.
  private final @Nullable RowCells shared;

  private final byte[] kinds;

  /// A number's bits, a whole number, or 1 for true.
  private final long[] given;

  private @Nullable String[] texts = NO_TEXTS;
  private final double[] values;
  private int generation;
  private double[] offsets = NO_OFFSETS;
  private boolean hasOffsets;

  public RowCells(CellCoder coder, @Nullable RowCells shared) {
    this.coder = coder;
    this.shared = shared;
    this.kinds = new byte[coder.featureCount()];
    this.given = new long[kinds.length];
    this.values = new double[kinds.length];
    clear();
  }

  @Override
  public void clear() {
    Arrays.fill(kinds, UNSET);
    if (shared == null) {
      Arrays.fill(values, Double.NaN);
    }
    generation = coder.generation();
    hasOffsets = false;
  }

  @Override
  public void setNumber(int feature, double number) {
    put(feature, NUMBER, coder.ofNumber(checked(feature), number));
    given[feature] = Double.doubleToRawLongBits(number);
  }

  @Override
  public void setWhole(int feature, long whole) {
    put(feature, WHOLE, coder.ofWhole(checked(feature), whole));
    given[feature] = whole;
  }

  @Override
  public void setTruth(int feature, boolean truth) {
    put(feature, TRUTH, coder.ofTruth(checked(feature), truth));
    given[feature] = truth ? 1 : 0;
  }

  @Override
  public void setText(int feature, String label) {
    put(feature, TEXT, coder.ofText(checked(feature), label));
    if (texts.length == 0) {
      texts = new String[kinds.length];
    }
    texts[feature] = label;
  }

  @Override
  public void setOffsets(double[] margins) {
    if (offsets.length != margins.length) {
      offsets = new double[margins.length];
    }
    System.arraycopy(margins, 0, offsets, 0, offsets.length);
    hasOffsets = true;
  }

  @Override
  public RowCells coded() {
    return this;
  }

  /// The row's own offsets, or else the shared ones; null for neither.
  public double @Nullable [] offsets() {
    if (hasOffsets) {
      return offsets;
    }
    return shared == null ? null : shared.offsets();
  }

  /// Writes what the trees read, from `start` on.
  ///
  /// @throws IllegalArgumentException if the cells do not fit the forest's labels
  public void writeTo(double[] into, int start) {
    refresh();
    if (shared == null) {
      System.arraycopy(values, 0, into, start, values.length);
    } else {
      shared.refresh();
      double[] common = shared.values;
      for (int feature = 0; feature != kinds.length; feature++) {
        into[start + feature] = kinds[feature] == UNSET ? common[feature] : values[feature];
      }
    }
    UnsettledCells unsettled = coder.unsettled();
    if (unsettled != null) {
      for (int slot = 0; slot < unsettled.slotCount(); slot++) {
        int feature = unsettled.featureOf(slot);
        RowCells owner = kinds[feature] == UNSET && shared != null ? shared : this;
        if (shared != null && owner.kinds[feature] == TEXT) {
          // The batch's earlier rows may have settled the lists since the label was set.
          unsettled.requireAccepted(slot, requireNonNull(owner.texts[feature]));
        }
        owner.handOver(unsettled, slot);
      }
      unsettled.writeTo(into, start);
    }
  }

  private void handOver(UnsettledCells unsettled, int slot) {
    int feature = unsettled.featureOf(slot);
    switch (kinds[feature]) {
      case WHOLE -> unsettled.setWhole(slot, given[feature]);
      case TRUTH -> unsettled.set(slot, values[feature], Boolean.toString(given[feature] != 0));
      case TEXT -> unsettled.set(slot, Double.NaN, texts[feature]);
      default -> unsettled.set(slot, values[feature], null);
    }
  }

  private void refresh() {
    if (generation != coder.generation()) {
      codeAgain();
    }
  }

  private void codeAgain() {
    for (int feature = 0; feature < kinds.length; feature++) {
      values[feature] =
          switch (kinds[feature]) {
            case NUMBER -> coder.ofNumber(feature, Double.longBitsToDouble(given[feature]));
            case WHOLE -> coder.ofWhole(feature, given[feature]);
            case TRUTH -> coder.ofTruth(feature, given[feature] != 0);
            case TEXT -> coder.ofText(feature, requireNonNull(texts[feature]));
            default -> Double.NaN;
          };
    }
    generation = coder.generation();
  }

  private int checked(int feature) {
    return Objects.checkIndex(feature, kinds.length);
  }

  private void put(int feature, byte kind, double value) {
    kinds[feature] = kind;
    values[feature] = value;
  }
}
