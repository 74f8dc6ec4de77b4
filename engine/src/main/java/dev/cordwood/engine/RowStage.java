package dev.cordwood.engine;

import dev.cordwood.engine.fields.CellCoder;
import dev.cordwood.engine.fields.FeatureNames;
import dev.cordwood.engine.fields.RowCells;
import dev.cordwood.engine.scoring.MatrixArrays;
import java.util.Arrays;

/// What a lone [Row] has to itself, and the rows of [NamedRows] have in common: the forest's names
/// and labels, and the matrix that they are copied to for scoring.
final class RowStage {
  private static final int MAX_CELLS = Integer.MAX_VALUE - 8;

  final FeatureNames names;
  final CellCoder coder;
  final int outputCount;

  private final int featureCount;
  private double[] values = {};
  private double[] offsets = {};
  private MatrixArrays plain = MatrixArrays.checkedByOwner(values);
  private MatrixArrays withOffsets = plain;
  private boolean anyOffsets;

  RowStage(Forest forest) {
    this.names = forest.names();
    this.coder = new CellCoder(forest.labels());
    this.outputCount = forest.outputCount();
    this.featureCount = forest.featureCount();
  }

  /// The most rows that one matrix holds.
  int maxRows() {
    return MAX_CELLS / Math.max(featureCount, outputCount);
  }

  /// Starts a matrix that has room for this many rows.
  void begin(int capacity) {
    if (values.length < capacity * featureCount) {
      values = new double[capacity * featureCount];
      offsets = new double[capacity * outputCount];
      plain = MatrixArrays.checkedByOwner(values);
      withOffsets = plain.withOffsets(offsets);
    }
    anyOffsets = false;
  }

  /// Takes the rows in order.
  void put(int row, RowCells cells) {
    cells.writeTo(values, row * featureCount);
    double[] own = cells.offsets();
    int start = row * outputCount;
    if (own != null) {
      if (!anyOffsets) {
        Arrays.fill(offsets, 0, start, MatrixArrays.NO_OFFSET);
        anyOffsets = true;
      }
      for (int output = 0; output < outputCount; output++) {
        offsets[start + output] = MatrixArrays.requireFinite(own[output], row);
      }
    } else if (anyOffsets) {
      Arrays.fill(offsets, start, start + outputCount, MatrixArrays.NO_OFFSET);
    }
  }

  /// The matrix, for a forest with this many outputs.
  MatrixArrays finish(int outputs) {
    if (anyOffsets) {
      requireOffsetCount(outputs, outputCount);
    }
    return anyOffsets ? withOffsets : plain;
  }

  static void requireOffsetCount(int outputs, int offsets) {
    if (offsets != outputs) {
      throw new IllegalArgumentException(
          "the model takes an offset for each of its %d outputs, not %d"
              .formatted(outputs, offsets));
    }
  }
}
