package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.ExportFormat;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.model.Node;
import dev.cordwood.trainer.incremental.IncrementalSettings;
import dev.cordwood.trainer.incremental.IncrementalTree;
import dev.cordwood.trainer.stream.HoeffdingTree;
import dev.cordwood.trainer.stream.StreamingBooster;
import dev.cordwood.trainer.stream.TreeLearner;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/// However a forest was trained, a float64 value on or beside a cut goes the way of its float32
/// rounding, which is all that XGBoost sees.
class ValuesOnCutsTest {
  private static final int COUNT = 4000;
  private static final Schema SCHEMA = Schema.of(1);

  @TempDir static Path folder;

  static Stream<Arguments> trainers() {
    Stream<Named<Function<double[], Forest>>> trainers =
        Stream.concat(
            Stream.of(
                Named.of(
                    "batch",
                    values -> Samples.trainer(20).minLeafRows(1).build().train(dataset(values))),
                Named.of(
                    "streaming booster",
                    values -> streamed(StreamingBooster.builder(SCHEMA).build(), values))),
            Arrays.stream(HoeffdingTree.NumericSplits.values())
                .map(
                    splits ->
                        Named.of(
                            "Hoeffding tree, " + splits,
                            values ->
                                streamed(
                                    HoeffdingTree.builder(SCHEMA)
                                        .numericSplits(splits)
                                        .leaves(HoeffdingTree.Leaves.MAJORITY)
                                        .build(),
                                    values))));
    return trainers.flatMap(
        trainer ->
            Stream.of(
                Arguments.of(
                    trainer, Named.of("tenths", values(x -> (2 * Math.floor(12 * x) + 1) / 10))),
                Arguments.of(trainer, Named.of("any doubles", values(x -> 2.4 * x)))));
  }

  @ParameterizedTest
  @MethodSource("trainers")
  void theExportGivesTheSameScores(Function<double[], Forest> trainer, double[] values) {
    try (Forest forest = trainer.apply(values)) {
      assertExportAgrees(forest);
    }
  }

  @Test
  void valuesThatAreDenserThanFloat32NeedNoFinerCuts() {
    double[] values = values(x -> 20_000 + 2.4 * x);
    try (Forest forest = Samples.trainer(20).build().train(dataset(values))) {
      assertExportAgrees(forest);
    }
  }

  /// Its thresholds are values that it has seen, which are not aligned with float32.
  @Test
  void anIncrementalTreesExportWarnsThatItCouldDiffer() {
    try (IncrementalTree tree =
        IncrementalTree.create(
            folder.resolve("tree"), SCHEMA, "y", IncrementalSettings.builder().build())) {
      tree.insert(dataset(values(x -> 2.4 * x)));
      tree.update();
      try (Forest forest = tree.snapshot()) {
        assertThat(forest.export(folder.resolve("tree.json"), ExportFormat.XGBOOST))
            .anyMatch(warning -> warning.contains("float32"));
      }
    }
  }

  @Test
  void binnedRowsOnCutsScoreAsRawOnes() {
    Dataset training = dataset(values(x -> (2 * Math.floor(12 * x) + 1) / 10));
    double[] onCuts = IntStream.range(1, 12).mapToDouble(i -> i / 5.0).toArray();
    try (Forest forest = Samples.trainer(20).build().train(training);
        BinnedDataset binned =
            BinnedDataset.builder(new BinSketch(SCHEMA).add(training).bins(256))
                .add(dataset(onCuts))
                .build()) {
      assertThat(binned.margins(forest)).isEqualTo(margins(forest, onCuts));
    }
  }

  private static void assertExportAgrees(Forest forest) {
    double[] probes =
        IntStream.range(0, forest.treeCount())
            .boxed()
            .flatMap(tree -> Samples.nodes(forest, tree).stream())
            .flatMapToDouble(
                node ->
                    node.body() instanceof Node.NumericSplit split
                        ? around(split.threshold())
                        : DoubleStream.empty())
            .toArray();
    assertThat(probes).isNotEmpty();
    Path file = folder.resolve("export.json");
    forest.saveXgboostJson(file);
    try (Forest export = Forest.load(file)) {
      assertThat(margins(export, probes)).containsExactly(margins(forest, probes), within(1e-5f));
    }
  }

  private static DoubleStream around(double cut) {
    return DoubleStream.of(cut, (float) cut, Math.nextUp((float) cut), Math.round(10 * cut) / 10.0)
        .flatMap(value -> DoubleStream.of(Math.nextDown(value), value, Math.nextUp(value)));
  }

  private static float[] margins(Forest forest, double[] values) {
    try (Scorer scorer = Scorer.builder(forest).output(Output.MARGIN).build()) {
      float[] out = new float[values.length];
      scorer.predict(values, values.length, out);
      return out;
    }
  }

  private static Forest streamed(TreeLearner learner, double[] values) {
    Arrays.stream(values).forEach(value -> learner.learn(new double[] {value}, classOf(value)));
    return learner.snapshot();
  }

  private static double[] values(DoubleUnaryOperator ofUniform) {
    return new SplittableRandom(1).doubles(COUNT).map(ofUniform).toArray();
  }

  private static Dataset dataset(double[] values) {
    float[] classes = new float[values.length];
    IntStream.range(0, values.length).forEach(row -> classes[row] = classOf(values[row]));
    return Dataset.of(values, 1, classes);
  }

  private static int classOf(double value) {
    return (int) (value / 0.47) % 3 == 0 ? 1 : 0;
  }
}
