package dev.cordwood.kernels.cpu.rank;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// Ranks all the values of one row with vectors.
///
/// Ranking a value is a chain of dependent loads, so the [SearchTree]s of all features are laid out
/// flat and descended together, one level at a time. Features with few cuts are left to a
/// [CountingSearch].
final class RowSearch {
  /// The most cuts that are quicker to count than to search.
  static final int MAX_COUNTED_CUTS = 48;

  private final int searchedCount;
  private final CountingSearch counting;
  private final float[] keys;

  /// For each level, where each channel's nodes start in `keys`.
  private final int[][] starts;

  /// Takes the channels with the most cuts first, so that each level concerns a prefix of them.
  RowSearch(NumericChannel[] channels) {
    searchedCount =
        (int)
            Arrays.stream(channels)
                .filter(channel -> channel.cutCount() > MAX_COUNTED_CUTS)
                .count();
    counting = new CountingSearch(channels, searchedCount);
    List<float[][]> trees =
        Arrays.stream(channels, 0, searchedCount)
            .map(channel -> SearchTree.levels(channel.floatCuts()))
            .toList();
    FloatBuffer flat =
        FloatBuffer.allocate(
            trees.stream().flatMap(Arrays::stream).mapToInt(level -> level.length).sum());
    starts = new int[trees.isEmpty() ? 0 : trees.getFirst().length][];
    for (int level = 0; level < starts.length; level++) {
      IntStream.Builder levelStarts = IntStream.builder();
      for (int i = 0; i < trees.size() && level < trees.get(i).length; i++) {
        levelStarts.add(flat.position());
        flat.put(trees.get(i)[level]);
      }
      starts[level] = levelStarts.build().toArray();
    }
    keys = flat.array();
  }

  /// Both arrays need room for a vector past the last channel.
  void rank(float[] values, int[] ranks) {
    int count = searchedCount;
    counting.rank(values, ranks);
    Arrays.fill(ranks, 0, count, 0);
    for (int[] level : starts) {
      descendAll(keys, level, values, ranks);
    }
    for (int i = 0; i < count; i++) {
      ranks[i] |= RankSearch.missingOrZero(values[i]);
    }
  }

  private static void descendAll(float[] keys, int[] starts, float[] values, int[] ranks) {
    for (int i = 0; i < starts.length; i++) {
      ranks[i] = SearchTree.descend(keys, starts[i], ranks[i], values[i]);
    }
  }
}
