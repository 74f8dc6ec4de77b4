package dev.cordwood.kernels.train.cpu;

import static dev.cordwood.kernels.train.cpu.HistogramKernel.BLOCK_ROWS;
import static dev.cordwood.kernels.train.cpu.HistogramKernel.BYTE_SUMS;
import static dev.cordwood.kernels.train.cpu.HistogramKernel.COUNT_BITS;
import static dev.cordwood.kernels.train.cpu.HistogramKernel.MIN_VECTOR_BYTES;
import static dev.cordwood.kernels.train.cpu.HistogramKernel.STRIP_BYTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.testkit.OffHeap;
import java.lang.foreign.Arena;
import java.util.Collections;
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
    int rowCount = Math.ceilDiv(MIN_VECTOR_BYTES, width);
    float[] pairs = new float[2 * rowCount];
    for (int row = 0; row < rowCount; row++) {
      pairs[2 * row] = random.nextFloat(-1, 1);
      pairs[2 * row + 1] = random.nextFloat(0.25f);
    }
    try (Arena arena = Arena.ofConfined()) {
      BinMatrix bins = randomBins(rowCount, width, arena);
      HistogramKernel kernel = HistogramKernel.suiting(bins);
      assertThat(kernel instanceof ScalarHistogramKernel).isNotEqualTo(VECTORS);
      kernel.scaleBy(SCALE);
      for (int count : new int[] {1, 2, 7, 333, BLOCK_ROWS}) {
        int[] scattered = random.ints(0, rowCount).distinct().limit(count + 3).sorted().toArray();
        check(kernel, bins, pairs, scattered, 3);
        // A strip of one of the last rows would end past the memory.
        for (int end = rowCount - STRIP_BYTES / width - 1; end <= rowCount; end++) {
          check(kernel, bins, pairs, IntStream.range(end - count, end).toArray(), 0);
        }
      }
    }
  }

  private void check(
      HistogramKernel kernel, BinMatrix bins, float[] pairs, int[] order, int first) {
    int width = bins.layout().rowBytes();
    int[] words = new int[Math.ceilDiv(width, STRIP_BYTES)];
    long[][] expected = new long[words.length][STRIP_BYTES * BYTE_SUMS];
    boolean wanted = false;
    for (int feature = 0; feature < width; feature++) {
      wanted = feature % Integer.BYTES == 0 ? random.nextInt(4) > 0 : wanted;
      if (wanted) {
        long[] sums = expected[feature / STRIP_BYTES];
        words[feature / STRIP_BYTES] |= 1 << (feature % STRIP_BYTES / Integer.BYTES);
        for (int i = first; i < order.length; i++) {
          int at = feature % STRIP_BYTES * BYTE_SUMS + 2 * bins.bin(order[i], feature);
          sums[at] += counted(pairs[2 * order[i]] * SCALE.gradientFactor());
          sums[at + 1] += counted(pairs[2 * order[i] + 1] * SCALE.hessianFactor());
        }
      }
    }
    long[][] found = new long[words.length][STRIP_BYTES * BYTE_SUMS];
    kernel.add(pairs, order, first, order.length - first, words, found);
    for (int strip = 0; strip < words.length; strip++) {
      assertThat(found[strip]).isEqualTo(expected[strip]);
    }
  }

  private static long counted(float scaled) {
    return ((int) scaled) * (1L << COUNT_BITS) + 1;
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
