package dev.cordwood.engine.labels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SortedKeysTest {
  /// A shift crowds the keys into few buckets.
  @ParameterizedTest
  @CsvSource({"0, 0", "1, 0", "2, 0", "3, 0", "100, 0", "5000, 0", "100, 3", "5000, 50", "50, 60"})
  void findsWhatABinarySearchFinds(int count, int shift) {
    long[] keys =
        new Random(count).longs(count).map(key -> key >> shift).sorted().distinct().toArray();
    SortedKeys index = new SortedKeys(keys);
    long[] sought =
        LongStream.concat(
                Arrays.stream(keys).flatMap(key -> LongStream.of(key, key - 1, key + 1, ~key)),
                LongStream.of(Long.MIN_VALUE, 0, Long.MAX_VALUE))
            .toArray();
    int[] places = new int[sought.length];
    index.placesOf(sought, sought.length, places, 0);
    assertThat(Arrays.stream(sought).mapToInt(index::placeOf).toArray())
        .isEqualTo(places)
        .isEqualTo(
            Arrays.stream(sought)
                .mapToInt(key -> Arrays.binarySearch(keys, key))
                .map(found -> found < 0 ? keys.length : found)
                .toArray());
  }
}
