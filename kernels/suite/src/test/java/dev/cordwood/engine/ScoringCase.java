package dev.cordwood.engine;

import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.testkit.RandomTrees;
import java.util.function.Consumer;

/// Opens [RandomForests], and its independent walk, to the suite's package.
public final class ScoringCase implements AutoCloseable {
  public final Forest forest;

  private final RandomForests random;

  public ScoringCase(long seed, int trees, int minLeaves, int maxLeaves) {
    this(new RandomForests(seed, trees, minLeaves, maxLeaves));
  }

  private ScoringCase(RandomForests random) {
    this.random = random;
    this.forest = random.build();
  }

  /// A forest whose trees `grow` adds.
  public static ScoringCase of(long seed, Consumer<RandomTrees> grow) {
    RandomForests random = new RandomForests(seed, 0, 1, 1);
    grow.accept(random);
    return new ScoringCase(random);
  }

  public PackedForest packed() {
    return forest.model().packed();
  }

  public double[] rows(int count) {
    return random.rows(count);
  }

  public double[] expected(Output output, double[] rows) {
    return output == Output.LEAF ? random.leaves(rows) : random.margins(rows);
  }

  /// A forest whose trees a test spells out.
  public static Forest forestOf(ForestBuilder builder) {
    return new Forest(builder.build(), "test");
  }

  @Override
  public void close() {
    forest.close();
  }
}
