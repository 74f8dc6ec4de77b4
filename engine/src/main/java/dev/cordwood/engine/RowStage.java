package dev.cordwood.engine;

import dev.cordwood.engine.fields.CellCoder;
import dev.cordwood.engine.fields.FeatureNames;
import dev.cordwood.engine.fields.OpenColumns;
import dev.cordwood.engine.fields.RowCells;
import dev.cordwood.engine.fields.RowContent;
import dev.cordwood.engine.scoring.MatrixArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// What a lone [Row] has to itself, and the rows of [NamedRows] have in common: the forest's names
/// and labels, and the matrix that they are copied to for scoring.
final class RowStage {
  private static final int MAX_CELLS = Integer.MAX_VALUE - 8;

  final int outputCount;

  private final FeatureNames names;
  private final CellCoder coder;

  /// Present for rows that take any name, and so suit forests with other features.
  private final @Nullable OpenColumns open;

  private int featureCount;
  private double[] values = {};
  private double[] offsets = {};
  private MatrixArrays plain = MatrixArrays.checkedByOwner(values);
  private MatrixArrays withOffsets = plain;
  private boolean anyOffsets;

  RowStage(Forest forest) {
    this(forest, false);
  }

  RowStage(Forest forest, boolean takesAnyName) {
    this.open = takesAnyName ? new OpenColumns(forest.names(), forest.labels()) : null;
    this.names = forest.names();
    this.coder = new CellCoder(forest.labels());
    this.outputCount = forest.outputCount();
    this.featureCount = forest.featureCount();
  }

  int find(String name) {
    return open == null ? names.find(name) : open.find(name);
  }

  /// `shared` is null for the first cells, which are those that any later ones share.
  RowContent newCells(@Nullable RowContent shared) {
    if (open != null) {
      return shared == null ? open.shared() : open.newCells();
    }
    return new RowCells(coder, shared == null ? null : shared.coded());
  }

  /// Looks up labels in another forest from now on.
  void follow(Forest forest) {
    if (open == null) {
      coder.follow(forest.labels());
    }
  }

  /// The most rows that one matrix holds.
  int maxRows() {
    return MAX_CELLS / Math.max(featureCount, outputCount);
  }

  /// Starts a matrix for the forest, with room for this many rows.
  void begin(Forest forest, int capacity) {
    if (open == null) {
      coder.requireReadableBy(forest.labels());
    } else {
      open.codeFor(forest.names(), forest.labels());
      featureCount = forest.featureCount();
      if (capacity > maxRows()) {
        throw tooManyRows();
      }
    }
    if (values.length < capacity * featureCount || offsets.length < capacity * outputCount) {
      values = new double[capacity * featureCount];
      offsets = new double[capacity * outputCount];
      plain = MatrixArrays.checkedByOwner(values);
      withOffsets = plain.withOffsets(offsets);
    }
    anyOffsets = false;
  }

  /// Takes the rows in order.
  void put(int row, RowContent given) {
    RowCells cells = given.coded();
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

  IllegalStateException tooManyRows() {
    return new IllegalStateException("a batch for this model holds at most " + maxRows() + " rows");
  }

  static void requireOffsetCount(int outputs, int offsets) {
    if (offsets != outputs) {
      throw new IllegalArgumentException(
          "the model takes an offset for each of its %d outputs, not %d"
              .formatted(outputs, offsets));
    }
  }
}
