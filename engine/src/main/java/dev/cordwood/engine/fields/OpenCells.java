package dev.cordwood.engine.fields;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// A row's cells in [OpenColumns]. They stay as they were given until the row is scored, since only
/// then is it known which forest reads them.
final class OpenCells implements RowContent {
  private final OpenColumns columns;

  // As in RowCells.
  private byte[] kinds = {};
  private long[] given = {};
  private @Nullable String[] texts = {};
  private double[] offsets = {};
  private boolean hasOffsets;

  OpenCells(OpenColumns columns) {
    this.columns = columns;
  }

  @Override
  public void clear() {
    Arrays.fill(kinds, RowCells.UNSET);
    hasOffsets = false;
  }

  @Override
  public void setNumber(int column, double number) {
    put(column, RowCells.NUMBER, Double.doubleToRawLongBits(number));
  }

  @Override
  public void setWhole(int column, long whole) {
    put(column, RowCells.WHOLE, whole);
  }

  @Override
  public void setTruth(int column, boolean truth) {
    put(column, RowCells.TRUTH, truth ? 1 : 0);
  }

  @Override
  public void setText(int column, String label) {
    put(column, RowCells.TEXT, 0);
    texts[column] = label;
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
    return columns.code(this);
  }

  /// Sets the cells that are set here and that the forest has.
  void copyTo(RowCells row) {
    for (int column = 0; column < kinds.length; column++) {
      byte kind = kinds[column];
      int feature = kind == RowCells.UNSET ? FeatureNames.ABSENT : columns.featureOf(column);
      if (feature != FeatureNames.ABSENT) {
        switch (kind) {
          case RowCells.NUMBER -> row.setNumber(feature, Double.longBitsToDouble(given[column]));
          case RowCells.WHOLE -> row.setWhole(feature, given[column]);
          case RowCells.TRUTH -> row.setTruth(feature, given[column] != 0);
          default -> row.setText(feature, requireNonNull(texts[column]));
        }
      }
    }
    if (hasOffsets) {
      row.setOffsets(offsets);
    }
  }

  private void put(int column, byte kind, long bits) {
    if (Objects.checkIndex(column, columns.count()) >= kinds.length) {
      kinds = Arrays.copyOf(kinds, columns.count());
      given = Arrays.copyOf(given, kinds.length);
      texts = Arrays.copyOf(texts, kinds.length);
    }
    kinds[column] = kind;
    given[column] = bits;
  }
}
