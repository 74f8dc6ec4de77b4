package dev.cordwood.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Importance;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.testkit.ChildJvm;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// After a normaliser, every value that the trees test comes from every column.
class WideDerivedValuesTest {
  private static final int COLUMNS = 2048;

  static final class Program {
    private Program() {}

    public static void main(String[] args) {
      TestPipeline pipeline = new TestPipeline(Precision.FLOAT32);
      List<Expression> row =
          IntStream.range(0, COLUMNS).mapToObj(i -> pipeline.number("x" + i)).toList();
      Expression norm =
          pipeline.math.apply(
              Operation.DOT, row, DoubleStream.generate(() -> 1).limit(COLUMNS).toArray());
      Ensemble trees = pipeline.trees();
      for (Expression value : row.subList(0, COLUMNS / 2)) {
        TestPipeline.addStump(trees, pipeline.math.divide(value, norm), 0.5, 0, 1);
      }
      try (Forest forest = pipeline.build(trees.margins())) {
        System.out.println(forest.importance(Importance.COUNT).orElseThrow()[COLUMNS - 1]);
        System.out.println(forest.tree(0).toText());
      }
    }
  }

  @Test
  void areDescribedBrieflyAndInASmallHeap() throws Exception {
    String output = ChildJvm.run(List.of("-Xmx24m", "-XX:+ExitOnOutOfMemoryError"), Program.class);
    assertThat(output).startsWith("0.5").contains("x10, x11 and 2036 more) <= 0.5");
  }
}
