package dev.cordwood.kernels.train.cpu;

/// A split's test, with the column that it reads.
///
/// No kind branches on a row's side, which would be mispredicted half of the time.
@SuppressWarnings("ArrayRecordComponent") // Never compared.
sealed interface RowTest {
  /// Moves the left rows to the front in their order, and the others after them in reverse, which
  /// spares a store for each row. Returns where the others start.
  default int partition(int[] order, int[] scratch, int from, int to) {
    int left = separate(order, from, to, scratch);
    System.arraycopy(scratch, 0, order, from, to - from);
    return from + left;
  }

  /// As [#partition], but writes to the start of `into`, and returns the number of left rows.
  int separate(int[] order, int from, int to, int[] into);

  /// `goesLeft` has 1 for each value of the byte that goes left, else 0.
  record OfBytes(byte[] column, byte[] goesLeft) implements RowTest {
    @Override
    public int separate(int[] order, int from, int to, int[] into) {
      int left = 0;
      int right = to - from - 1;
      for (int i = from; i < to; i++) {
        int row = order[i];
        int side = goesLeft[column[row] & 0xFF];
        into[right + ((left - right) & -side)] = row;
        left += side;
        right += side - 1;
      }
      return left;
    }
  }

  /// The same for a wide feature.
  record OfChars(char[] column, byte[] goesLeft) implements RowTest {
    @Override
    public int separate(int[] order, int from, int to, int[] into) {
      int left = 0;
      int right = to - from - 1;
      for (int i = from; i < to; i++) {
        int row = order[i];
        int side = goesLeft[column[row]];
        into[right + ((left - right) & -side)] = row;
        left += side;
        right += side - 1;
      }
      return left;
    }
  }

  /// `goesLeft` has a bit for each row.
  record OfBits(long[] goesLeft) implements RowTest {
    @Override
    public int separate(int[] order, int from, int to, int[] into) {
      int left = 0;
      int right = to - from - 1;
      for (int i = from; i < to; i++) {
        int row = order[i];
        int side = (int) (goesLeft[row >>> 6] >>> row) & 1;
        into[right + ((left - right) & -side)] = row;
        left += side;
        right += side - 1;
      }
      return left;
    }
  }
}
