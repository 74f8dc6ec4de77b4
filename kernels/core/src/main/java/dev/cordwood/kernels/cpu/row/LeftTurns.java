package dev.cordwood.kernels.cpu.row;

import static dev.cordwood.kernels.cpu.Species.BYTES;
import static dev.cordwood.kernels.cpu.Species.EXACT_BYTES;
import static jdk.incubator.vector.VectorOperators.OR;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.rank.CategoryChannel;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import jdk.incubator.vector.ByteVector;

/// Finds the category splits at which a row goes left, as bits in whatever places its kernel wants.
///
/// Each category knows the places of the splits that send it left, and a row's bits are the union
/// of those of its categories. A category with many has them as a bitmap, and any other as a list,
/// so that all of them take at most eight bytes for each member of a split's set.
final class LeftTurns {
  private static final int LANES = BYTES.length();

  /// A bitmap is used when it takes at most this many bytes for each bit that is set.
  private static final int MAX_BYTES_PER_TURN = 8;

  private static final int LISTED = -1;

  private static final Scratch.Slot<byte[]> TURNS = new Scratch.Slot<>(1, byte[]::new);
  private static final Scratch.Slot<int[]> CHOSEN = new Scratch.Slot<>(Integer.BYTES, int[]::new);

  private final CategoryChannel[] channels;
  private final int byteCount;

  // The categories of all channels are numbered in one run.
  private final int[] firstCategories;

  /// Where each category's bitmap starts, or [#LISTED].
  private final int[] bitmapStarts;

  private final byte[] bitmaps;

  /// Where each category's list starts, and where the last ends.
  private final int[] listStarts;

  private final int[] lists;

  /// `columns` has the byte column of the split at each place, or -1 where that is no category
  /// split. The places fill whole vectors.
  LeftTurns(List<CategoryChannel> channels, int[] columns) {
    this.channels = channels.toArray(CategoryChannel[]::new);
    this.byteCount = columns.length / Byte.SIZE;
    this.firstCategories = new int[channels.size() + 1];
    for (int i = 0; i < channels.size(); i++) {
      firstCategories[i + 1] = firstCategories[i] + channels.get(i).categoryCount();
    }
    this.bitmapStarts = new int[firstCategories[channels.size()]];
    this.listStarts = new int[bitmapStarts.length + 1];
    PlacesByColumn places = new PlacesByColumn(columns);
    ByteArrayOutputStream allBitmaps = new ByteArrayOutputStream();
    IntStream.Builder allLists = IntStream.builder();
    int[] turns = new int[columns.length];
    int number = 0;
    for (CategoryChannel channel : channels) {
      for (int category = 0; category < channel.categoryCount(); category++, number++) {
        int count = places.leftTurns(channel, category, turns);
        boolean isBitmap = count > 0 && byteCount / MAX_BYTES_PER_TURN <= count;
        bitmapStarts[number] = isBitmap ? allBitmaps.size() : LISTED;
        listStarts[number + 1] = listStarts[number] + (isBitmap ? 0 : count);
        if (isBitmap) {
          byte[] bitmap = new byte[byteCount];
          set(turns, 0, count, bitmap);
          allBitmaps.writeBytes(bitmap);
        } else {
          Arrays.stream(turns, 0, count).forEach(allLists);
        }
      }
    }
    this.bitmaps = allBitmaps.toByteArray();
    this.lists = allLists.build().toArray();
  }

  /// Place `p` is bit `p % 8` of byte `p / 8` of the result.
  byte[] of(Rows rows, int row, Scratch scratch) {
    byte[] turns = scratch.reserve(TURNS, byteCount);
    // The starts of the bitmaps from the front, and the listed categories from the back.
    int[] chosen = scratch.reserve(CHOSEN, channels.length);
    int bitmapCount = 0;
    int firstListed = channels.length;
    for (int i = 0; i < channels.length; i++) {
      int number = firstCategories[i] + channels[i].category(rows, row);
      if (bitmapStarts[number] == LISTED) {
        chosen[--firstListed] = number;
      } else {
        chosen[bitmapCount++] = bitmapStarts[number];
      }
    }
    Arrays.fill(turns, 0, byteCount, (byte) 0);
    for (int i = 0; i < bitmapCount; i += 2) {
      addTwo(bitmaps, chosen[i], chosen[Math.min(i + 1, bitmapCount - 1)], byteCount, turns);
    }
    for (int i = firstListed; i < channels.length; i++) {
      set(lists, listStarts[chosen[i]], listStarts[chosen[i] + 1], turns);
    }
    return turns;
  }

  private static void addTwo(byte[] bitmaps, int first, int second, int byteCount, byte[] turns) {
    for (int at = 0; at < byteCount; at += LANES) {
      EXACT_BYTES
          .cast(
              ByteVector.fromArray(BYTES, turns, at)
                  .lanewise(OR, ByteVector.fromArray(BYTES, bitmaps, first + at))
                  .lanewise(OR, ByteVector.fromArray(BYTES, bitmaps, second + at)))
          .intoArray(turns, at);
    }
  }

  private static void set(int[] places, int from, int to, byte[] bits) {
    for (int i = from; i < to; i++) {
      bits[places[i] >>> 3] |= (byte) (1 << (places[i] & 7));
    }
  }

  /// The places of each column as a linked list, since several nodes may make the same split.
  private static final class PlacesByColumn {
    private final int[] firsts;
    private final int[] nexts;

    PlacesByColumn(int[] columns) {
      firsts = new int[Arrays.stream(columns).max().orElse(-1) + 1];
      nexts = new int[columns.length];
      Arrays.fill(firsts, -1);
      for (int place = 0; place < columns.length; place++) {
        if (columns[place] >= 0) {
          nexts[place] = firsts[columns[place]];
          firsts[columns[place]] = place;
        }
      }
    }

    /// Writes the places at which a category goes left, and returns how many there are.
    int leftTurns(CategoryChannel channel, int category, int[] into) {
      int count = 0;
      for (int group = 0; group < channel.longsPerCategory; group++) {
        for (long left = ~channel.sides(category, group); left != 0; left &= left - 1) {
          int column = channel.firstColumn + group * Long.SIZE + Long.numberOfTrailingZeros(left);
          for (int at = column < firsts.length ? firsts[column] : -1; at >= 0; at = nexts[at]) {
            into[count++] = at;
          }
        }
      }
      return count;
    }
  }
}
