package dev.cordwood.kernels.cpu.walk;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;
import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.Groups;
import dev.cordwood.kernels.cpu.rank.CategoryIndex;
import dev.cordwood.kernels.layout.PackedNode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Fills the slots that splits read with the [Keys] of a row, or of a block of rows.
///
/// Slot 0 is for leaves, and holds 0. Then come the numeric inputs with missing values lowest, the
/// same with missing values highest, and the categorical inputs, whose keys are their categories.
final class KeyReader {
  /// Columns are read this many at a time, which is one cache line of a row of floats.
  private static final int GROUP = 16;

  /// An array for each power of two up to the size. A mask of an array's length then both picks a
  /// word's slot and spares the bounds check.
  private static final Scratch.Slot<int[][]> KEYS =
      new Scratch.Slot<>(
          2 * Integer.BYTES,
          size ->
              IntStream.rangeClosed(0, bitsFor(size))
                  .mapToObj(bits -> new int[1 << bits])
                  .toArray(int[][]::new));

  private static final Scratch.Slot<float[]> ROW = new Scratch.Slot<>(Float.BYTES, float[]::new);
  private static final Scratch.Slot<double[]> FINE_ROW =
      new Scratch.Slot<>(Double.BYTES, double[]::new);
  private static final Scratch.Slot<float[][]> COLUMNS =
      new Scratch.Slot<>(GROUP * Float.BYTES, rows -> new float[GROUP][rows]);

  /// `cuts` is null in a forest that rounds its inputs to float32.
  record Numeric(int column, boolean zeroIsMissing, @Nullable FineCuts cuts) {
    float standIn(double value) {
      return zeroIsMissing && Math.abs(value) <= PackedNode.ZERO_BAND
          ? Float.NaN
          : requireNonNull(cuts).standIn(value);
    }
  }

  record Categorical(int column, CategoryIndex index) {}

  /// The bits that number a slot.
  final int slotBits;

  private final Numeric[] numeric;
  private final Categorical[] categorical;
  private final int[] columns;
  private final int[][] columnsByGroup;
  private final int firstZeroIsMissing;
  private final boolean comparesDoubles;

  /// The numeric inputs for which zero is missing come last.
  KeyReader(List<Numeric> numeric, List<Categorical> categorical) {
    this.numeric = numeric.toArray(Numeric[]::new);
    this.categorical = categorical.toArray(Categorical[]::new);
    this.columns = numeric.stream().mapToInt(Numeric::column).toArray();
    this.columnsByGroup =
        Groups.of(numeric, GROUP)
            .map(group -> group.stream().mapToInt(Numeric::column).toArray())
            .toArray(int[][]::new);
    this.firstZeroIsMissing =
        (int) numeric.stream().filter(input -> !input.zeroIsMissing()).count();
    this.comparesDoubles = numeric.stream().anyMatch(input -> input.cuts() != null);
    this.slotBits = bitsFor(categoricalSlot(categorical.size()));
  }

  /// The bits that number so many things, of which there is at least one.
  static int bitsFor(int count) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(count - 1);
  }

  int inputCount() {
    return numeric.length + categorical.length;
  }

  int numericSlot(int input, boolean missingGoesLeft) {
    return 1 + input + (missingGoesLeft ? 0 : numeric.length);
  }

  int categoricalSlot(int input) {
    return 1 + 2 * numeric.length + input;
  }

  /// The result has a key for each slot, and a length of `1 << slotBits`.
  int[] readRow(Rows rows, int row, Scratch scratch) {
    int[] keys = scratch.reserve(KEYS, 1 << slotBits)[slotBits];
    float[] values = scratch.reserve(ROW, columns.length);
    if (comparesDoubles && rows.holdsDoubles()) {
      double[] fine = scratch.reserve(FINE_ROW, columns.length);
      rows.readRow(row, columns, fine);
      for (int i = 0; i < numeric.length; i++) {
        values[i] = numeric[i].standIn(fine[i]);
      }
    } else {
      rows.readRow(row, columns, values);
      Keys.blankZeros(values, firstZeroIsMissing, numeric.length);
    }
    keys[0] = 0;
    Keys.write(values, numeric.length, keys, numericSlot(0, true), numericSlot(0, false));
    readCategories(rows, row, 1, keys, 0);
    return keys;
  }

  /// Row `r`'s key for slot `s` is at `(s << rowBits) + r` of the result, whose length is `1 <<
  /// (slotBits + rowBits)`.
  int[] readBlock(Rows rows, int firstRow, int count, int rowBits, Scratch scratch) {
    int[] keys = scratch.reserve(KEYS, 1 << (slotBits + rowBits))[slotBits + rowBits];
    float[][] group = scratch.reserve(COLUMNS, BLOCK_ROWS);
    boolean isFine = comparesDoubles && rows.holdsDoubles();
    Arrays.fill(keys, 0, count, 0);
    for (int i = 0; i < numeric.length; i++) {
      float[] values = group[i % GROUP];
      if (isFine) {
        for (int row = 0; row < count; row++) {
          values[row] = numeric[i].standIn(rows.value(firstRow + row, columns[i]));
        }
      } else {
        if (i % GROUP == 0) {
          rows.readColumns(columnsByGroup[i / GROUP], firstRow, count, group);
        }
        Keys.blankZeros(values, 0, numeric[i].zeroIsMissing() ? count : 0);
      }
      Keys.write(
          values, count, keys, numericSlot(i, true) << rowBits, numericSlot(i, false) << rowBits);
    }
    readCategories(rows, firstRow, count, keys, rowBits);
    return keys;
  }

  private void readCategories(Rows rows, int firstRow, int count, int[] keys, int rowBits) {
    for (int i = 0; i < categorical.length; i++) {
      Categorical input = categorical[i];
      int start = categoricalSlot(i) << rowBits;
      for (int row = 0; row < count; row++) {
        keys[start + row] = input.index().of(rows.value(firstRow + row, input.column()));
      }
    }
  }
}
