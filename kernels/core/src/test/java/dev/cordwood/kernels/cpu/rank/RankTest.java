package dev.cordwood.kernels.cpu.rank;

import static dev.cordwood.testkit.SameBits.assertSame;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.kernels.cpu.AtEveryWidth;
import dev.cordwood.kernels.cpu.TestForest;
import dev.cordwood.kernels.cpu.plan.CpuPlan;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RankTest extends AtEveryWidth {
  /// The ranks of a feature with this many cuts cross every seam of the searches and windows.
  @ParameterizedTest
  @ValueSource(
      ints = {
        1, 4, 7, 8, 15, 16, 17, 31, 32, 33, 63, 64, 80, 81, 127, 128, 160, 161, 255, 256, 288, 289,
        319, 320, 321, 510, 511, 512, 640, 641, 1151, 1152, 4913, 10_896, 10_897, 70_000
      })
  void everyRankOfOneFeature(int cutCount) {
    double[] rows =
        IntStream.range(-2, 2 * (cutCount + 1))
            .mapToDouble(i -> i == -2 ? Double.NaN : i / 2.0)
            .toArray();
    double[] expected =
        Arrays.stream(rows)
            .map(x -> Double.isNaN(x) ? cutCount : Math.clamp(Math.ceil(x) + 0.0, 0, cutCount))
            .toArray();
    TestForest forest = TestForest.staircase(cutCount);
    CpuPlan plan = forest.forced("walk");
    assertSame(forest.margins(plan, rows), expected);
    for (int row = 0; row < rows.length; row += 1 + cutCount / 1000) {
      assertThat(forest.margins(plan, rows[row])).containsExactly(expected[row]);
    }
  }
}
