package dev.cordwood.kernels.cpu.block;

import static dev.cordwood.testkit.SameBits.assertSame;

import dev.cordwood.kernels.cpu.AtEveryWidth;
import dev.cordwood.kernels.cpu.TestForest;
import dev.cordwood.testkit.TestTree;
import dev.cordwood.testkit.TestTree.Condition;
import dev.cordwood.testkit.TestTree.Leaf;
import dev.cordwood.testkit.TestTree.Split;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlanesTest extends AtEveryWidth {
  /// Each test of a column, with planes of its own and by digits, under both rules for missing
  /// values.
  @ParameterizedTest
  @ValueSource(ints = {20, 21, 254, 255, 600})
  void everyTestOfOneFeatureByPlanes(int cutCount) {
    List<TestTree> stumps = new ArrayList<>();
    for (int tree = 0; tree < 2 * cutCount; tree++) {
      Split split = new Split(Condition.atMost(0, tree >> 1, tree % 2 == 0), 1, 2);
      stumps.add(new TestTree(0, tree, List.of(split, new Leaf(0), new Leaf(0))));
    }
    double[] rows =
        IntStream.rangeClosed(-1, cutCount).mapToDouble(i -> i < 0 ? Double.NaN : i).toArray();
    double[] expected = new double[rows.length * 2 * cutCount];
    Arrays.setAll(
        expected,
        at -> {
          double x = rows[at / (2 * cutCount)];
          int tree = at % (2 * cutCount);
          return (Double.isNaN(x) ? tree % 2 == 0 : x <= tree >> 1) ? 1 : 2;
        });
    TestForest forest = TestForest.of(1, stumps);
    for (String kernel : VECTORS ? List.of("bits", "tiles", "strip") : List.of("bits")) {
      assertSame(forest.leaves(forest.forced(kernel), rows), expected);
    }
  }
}
