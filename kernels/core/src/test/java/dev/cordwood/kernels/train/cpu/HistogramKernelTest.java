package dev.cordwood.kernels.train.cpu;

import static dev.cordwood.kernels.train.cpu.HistogramKernel.BYTE_SUMS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.testkit.OffHeap;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The build runs this class once for each vector width and once without vectors. Each run holds
/// its kernel to the plain definition of the sums.
class HistogramKernelTest {
  private static final boolean VECTORS = Integer.getInteger("test.maxVectorBits", 512) > 0;
  private static final FixedPoint SCALE = FixedPoint.covering(0.99f, 0.249f);

  private final Random random = new Random(1);

  /// Rows of a word, of a strip less a word, of one strip, and of strips with a short last one.
  @ParameterizedTest
  @ValueSource(ints = {4, 28, 32, 76})
  void sumsFollowTheirDefinition(int width) {
    int rowCount = Math.ceilDiv(GuardedHistogramKernel.LARGE_BYTES, width);
    float[] pairs = new float[2 * rowCount];
    for (int row = 0; row < rowCount; row++) {
      pairs[2 * row] = random.nextFloat(-1, 1);
      pairs[2 * row + 1] = random.nextFloat(0.25f);
    }
    try (Arena arena = Arena.ofConfined()) {
      BinMatrix bins = randomBins(rowCount, width, arena);
      HistogramKernel kernel = HistogramKernel.suiting(bins);
      assertThat(kernel instanceof ScalarHistogramKernel).isNotEqualTo(VECTORS);
      for (int count : new int[] {1, 2, 7, 333, GatheredRows.MAX_ROWS}) {
        int[] scattered = random.ints(0, rowCount).distinct().limit(count + 3).sorted().toArray();
        check(kernel, bins, pairs, scattered, 3);
        // A strip of one of the last rows would end past the memory.
        for (int end = rowCount - Strip.BYTES / width - 1; end <= rowCount; end++) {
          check(kernel, bins, pairs, IntStream.range(end - count, end).toArray(), 0);
          int last = end - 1;
          check(kernel, bins, pairs, IntStream.range(0, count).map(i -> last - i).toArray(), 0);
        }
      }
    }
  }

  private void check(
      HistogramKernel kernel, BinMatrix bins, float[] pairs, int[] order, int first) {
    int[] features =
        IntStream.range(0, bins.layout().featureCount())
            .filter(unused -> random.nextInt(5) > 0)
            .toArray();
    GatheredRows rows = new GatheredRows(bins);
    rows.scaleBy(SCALE);
    rows.load(pairs, order, first, order.length - first, kernel);
    List<Strip> strips = Strip.covering(bins.layout(), features);
    assertThat(strips.stream().flatMapToInt(strip -> Arrays.stream(strip.features())).toArray())
        .isEqualTo(features);
    for (Strip strip : strips) {
      long[] found = new long[Strip.BYTES * BYTE_SUMS];
      kernel.add(rows, strip, found);
      for (int feature : strip.features()) {
        long[] expected = new long[BYTE_SUMS];
        for (int i = first; i < order.length; i++) {
          int at = 2 * bins.bin(order[i], feature);
          expected[at] += counted(pairs[2 * order[i]] * SCALE.gradientFactor());
          expected[at + 1] += counted(pairs[2 * order[i] + 1] * SCALE.hessianFactor());
        }
        int start = (feature - strip.start()) * BYTE_SUMS;
        assertThat(Arrays.copyOfRange(found, start, start + BYTE_SUMS)).isEqualTo(expected);
      }
    }
  }

  private static long counted(float scaled) {
    return ((int) scaled) * (1L << GatheredRows.COUNT_BITS) + 1;
  }

  private BinMatrix randomBins(int rowCount, int width, Arena arena) {
    FeatureCuts cuts = new FeatureCuts(IntStream.range(0, 254).asDoubleStream().toArray(), false);
    BinLayout layout =
        new BinLayout(Collections.nCopies(width, cuts), IntStream.range(0, width).toArray());
    byte[] bytes = new byte[rowCount * width];
    random.nextBytes(bytes);
    return new BinMatrix(layout, rowCount, OffHeap.copyOf(bytes, arena));
  }
}
