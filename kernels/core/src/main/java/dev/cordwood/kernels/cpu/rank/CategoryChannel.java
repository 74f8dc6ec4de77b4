package dev.cordwood.kernels.cpu.rank;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/// Answers every category split on one feature: each has a column that holds 1 for rows that go
/// right and 0 for the others.
public final class CategoryChannel {
  /// The byte of a row that goes left.
  public static final byte LEFT = 0;

  public static final int DISTINCT_BYTES = 2;

  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  final int inputColumn;
  private final CategoryIndex index;
  public final int firstColumn;
  private final int splitCount;
  public final int longsPerCategory;

  /// For each category, one bit for each split: set when the category goes right.
  private final long[] sides;

  /// `codes` are all members of the splits' sets, ascending; `splits` are packed nodes.
  CategoryChannel(
      PackedForest forest, int inputColumn, double[] codes, int[] splits, int firstColumn) {
    this.inputColumn = inputColumn;
    this.index = new CategoryIndex(forest.arithmetic(), codes);
    this.firstColumn = firstColumn;
    this.splitCount = splits.length;
    this.longsPerCategory = Math.ceilDiv(splitCount, Long.SIZE);
    this.sides = new long[Math.multiplyExact(index.count(), longsPerCategory)];
    Arrays.fill(sides, -1);
    for (int split = 0; split < splitCount; split++) {
      if (PackedNode.has(PackedNode.tag(forest.nodes(), splits[split]), PackedNode.MISSING_LEFT)) {
        sendLeft(CategoryIndex.MISSING, split);
      }
      int set = PackedNode.valueBits(forest.nodes(), splits[split]);
      for (int member = forest.setStart(set); member < forest.setEnd(set); member++) {
        sendLeft(index.ofCode(forest.setMember(member)), split);
      }
    }
  }

  static long tableBytes(int codeCount, int splitCount) {
    return (long) (codeCount + CategoryIndex.FIRST_CODE)
        * Math.ceilDiv(splitCount, Long.SIZE)
        * Long.BYTES;
  }

  /// Columns are written eight at a time.
  static int columnsFor(int splitCount) {
    return Math.ceilDiv(splitCount, Byte.SIZE) * Byte.SIZE;
  }

  public int categoryCount() {
    return index.count();
  }

  /// See [CategoryIndex].
  public int category(Rows rows, int row) {
    return index.of(rows.value(row, inputColumn));
  }

  /// A bit for each of 64 splits, from split `64 * group` on: set if the category goes right.
  public long sides(int category, int group) {
    return sides[category * longsPerCategory + group];
  }

  void fillBlock(Rows rows, int firstRow, int count, BlockRanker.Buffers block, boolean vectors) {
    int[] categories = block.ranks;
    for (int row = 0; row < count; row++) {
      categories[row] = index.of(rows.value(firstRow + row, inputColumn)) * longsPerCategory;
    }
    for (int split = 0; split < splitCount; split++) {
      int bit = split % Byte.SIZE;
      if (bit == 0) {
        gatherSides(categories, count, split / Byte.SIZE, block.sides);
      }
      int start = (firstColumn + split) * BLOCK_ROWS;
      if (vectors) {
        VectorColumns.writeBit(block.sides, count, bit, block.columns, start);
      } else {
        for (int row = 0; row < count; row++) {
          block.columns[start + row] = (byte) ((block.sides[row] >> bit) & 1);
        }
      }
    }
    if (!vectors) {
      // The scalar sweep reads every column, those that only round the count up to eight too.
      int end = firstColumn + columnsFor(splitCount);
      Arrays.fill(block.columns, (firstColumn + splitCount) * BLOCK_ROWS, end * BLOCK_ROWS, LEFT);
    }
  }

  void fillRow(double value, byte[] columns) {
    int from = index.of(value) * longsPerCategory;
    int end = firstColumn + columnsFor(splitCount);
    int at = firstColumn;
    for (; at + Long.SIZE <= end; at += Long.SIZE) {
      long bits = sides[from++];
      for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
        EIGHT_BYTES.set(columns, at + shift, spread((byte) (bits >>> shift)));
      }
    }
    for (int shift = 0; at + shift < end; shift += Byte.SIZE) {
      EIGHT_BYTES.set(columns, at + shift, spread((byte) (sides[from] >>> shift)));
    }
  }

  private void gatherSides(int[] categories, int count, int group, byte[] into) {
    for (int row = 0; row < count; row++) {
      into[row] = eightSides(categories[row], group);
    }
  }

  private byte eightSides(int start, int group) {
    return (byte) (sides[start + (group >>> 3)] >>> (group << 3));
  }

  /// Moves bit `i` to the bottom of byte `i`.
  private static long spread(byte bits) {
    long isolated = ((bits & 0xFFL) * 0x0101010101010101L) & 0x8040201008040201L;
    return ((isolated + 0x7F7F7F7F7F7F7F7FL) >>> 7) & 0x0101010101010101L;
  }

  private void sendLeft(int category, int split) {
    sides[category * longsPerCategory + split / Long.SIZE] &= ~(1L << split);
  }
}
