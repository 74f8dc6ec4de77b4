package dev.cordwood.kernels.train.cpu;

/// A split's test, with the column that it reads.
///
/// Each kind writes every row to both sides, as a branch would be mispredicted half of the time.
@SuppressWarnings("ArrayRecordComponent") // Never compared.
sealed interface RowTest {
  /// Moves the left rows to the front, keeping their order, and returns where the others start.
  default int partition(int[] order, int[] scratch, int from, int to) {
    int middle = separate(order, scratch, from, to);
    System.arraycopy(scratch, 0, order, middle, to - middle);
    return middle;
  }

  /// As [#partition], but leaves the right rows at the start of `right`.
  int separate(int[] order, int[] right, int from, int to);

  /// `goesLeft` has 1 for each value of the byte that goes left, else 0.
  record OfBytes(byte[] column, byte[] goesLeft) implements RowTest {
    @Override
    public int separate(int[] order, int[] right, int from, int to) {
      int middle = from;
      for (int i = from; i < to; i++) {
        int row = order[i];
        order[middle] = row;
        right[i - middle] = row;
        middle += goesLeft[column[row] & 0xFF];
      }
      return middle;
    }
  }

  /// The same for a wide feature.
  record OfChars(char[] column, byte[] goesLeft) implements RowTest {
    @Override
    public int separate(int[] order, int[] right, int from, int to) {
      int middle = from;
      for (int i = from; i < to; i++) {
        int row = order[i];
        order[middle] = row;
        right[i - middle] = row;
        middle += goesLeft[column[row]];
      }
      return middle;
    }
  }

  /// `goesLeft` has a bit for each row.
  record OfBits(long[] goesLeft) implements RowTest {
    @Override
    public int separate(int[] order, int[] right, int from, int to) {
      int middle = from;
      for (int i = from; i < to; i++) {
        int row = order[i];
        order[middle] = row;
        right[i - middle] = row;
        middle += (int) (goesLeft[row >>> 6] >>> row) & 1;
      }
      return middle;
    }
  }
}
