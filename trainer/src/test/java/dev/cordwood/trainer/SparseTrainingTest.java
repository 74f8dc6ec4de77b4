package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Importance;
import dev.cordwood.engine.Output;
import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metrics;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SparseTrainingTest {
  private static final int WIDTH = 300;

  @TempDir Path folder;

  /// Features get rarer with their number. Some are counts, some have both signs or missing values,
  /// and some are finer than float32.
  private static final class Table {
    final int[] rowStarts;
    final int[] columns;
    final double[] values;
    final double[] dense;
    final float[] targets;

    Table(int rows) {
      SplittableRandom random = new SplittableRandom(rows);
      rowStarts = new int[rows + 1];
      columns = new int[rows * 40];
      values = new double[columns.length];
      dense = new double[rows * WIDTH];
      targets = new float[rows];
      for (int row = 0, size = 0; row < rows; rowStarts[++row] = size) {
        double margin = random.nextGaussian();
        for (int feature = 0; feature < WIDTH - 5; feature++) {
          if (random.nextDouble() < 3.0 / (feature + 3)) {
            double value = valueOf(feature, random);
            columns[size] = feature;
            values[size++] = value;
            dense[row * WIDTH + feature] = value;
            margin +=
                Double.isNaN(value) ? 2 : Math.sin(feature) * value * (feature > 20 ? 3 : 0.2);
          }
        }
        targets[row] = margin > 0 ? 1 : 0;
      }
    }

    private static double valueOf(int feature, SplittableRandom random) {
      return switch (feature % 4) {
        case 0 -> 1;
        case 1 -> random.nextInt(4);
        case 2 -> random.nextGaussian();
        default -> random.nextInt(8) == 0 ? Double.NaN : 1 + random.nextInt(300) * 3e-8;
      };
    }

    Dataset sparse() {
      return Dataset.sparse(rowStarts, columns, values, WIDTH, targets);
    }

    Dataset sparse(int from, int to) {
      return Dataset.sparse(
          Arrays.copyOfRange(rowStarts, from, to + 1),
          columns,
          values,
          WIDTH,
          Arrays.copyOfRange(targets, from, to));
    }

    Dataset dense() {
      return Dataset.of(dense, WIDTH, targets).withSchema(Schema.of(WIDTH).withAbsentAsZero());
    }
  }

  private static final Table SMALL = new Table(3000);

  /// More rows than a sketch samples, and enough entries for several stripes.
  private static final Table LARGE = new Table(20_000);

  static Stream<Named<UnaryOperator<GbdtTrainer.Builder>>> settings() {
    return Stream.of(
        Named.of("defaults", builder -> builder),
        Named.of("leaves of one row", builder -> builder.minLeafRows(1).maxLeaves(80)),
        Named.of("subsampling", builder -> builder.rowShare(0.6).featureShare(0.1)),
        Named.of("GOSS", builder -> builder.learningRate(0.5).goss(0.2, 0.2)),
        Named.of("penalties", builder -> builder.l1(0.3).l2(2).monotone(42, -1)),
        Named.of("a holdout", builder -> builder.validationShare(0.2).earlyStopping(2)),
        Named.of("quantiles", builder -> builder.loss(Loss.quantile(0.7))),
        Named.of("softmax", builder -> builder.loss(Loss.softmax())));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void sparseRowsGiveTheForestOfTheirDenseForm(UnaryOperator<GbdtTrainer.Builder> settings) {
    GbdtTrainer trainer = settings.apply(builder()).build();
    assertThat(Samples.bytes(trainer.train(SMALL.sparse())))
        .isEqualTo(Samples.bytes(trainer.train(SMALL.dense())));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void soTheyDoOnAnyNumberOfThreads(int threads) {
    assertThat(Samples.bytes(builder().threads(threads).build().train(LARGE.sparse())))
        .isEqualTo(Samples.bytes(builder().build().train(LARGE.dense())));
  }

  @Test
  void soTheyDoWithErasAndWeights() {
    int[] eras = IntStream.range(0, 3000).map(row -> row % 3).toArray();
    float[] weights = new float[3000];
    IntStream.range(0, 3000).forEach(row -> weights[row] = row % 5);
    GbdtTrainer trainer = builder().minLeafRows(6).build();
    assertThat(Samples.bytes(trainer.train(SMALL.sparse().withEras(eras).withWeights(weights))))
        .isEqualTo(Samples.bytes(trainer.train(SMALL.dense().withEras(eras).withWeights(weights))));
  }

  @Test
  void rareFeaturesAreListedAndSplitOn() {
    try (BinnedDataset sparse = BinnedDataset.of(LARGE.sparse(), 256);
        BinnedDataset dense = BinnedDataset.of(LARGE.dense(), 256);
        Forest forest = builder().build().train(sparse);
        BinnedDataset reordered =
            sparse.orderedBy(IntStream.range(0, WIDTH).asDoubleStream().toArray())) {
      BinLayout layout = ((BinnedRows) sparse).matrix().layout();
      double[] splits = forest.importance(Importance.COUNT).orElseThrow();
      assertThat(
              IntStream.range(0, WIDTH)
                  .filter(layout::isListed)
                  .filter(each -> splits[each] > 0)
                  .count())
          .isGreaterThan(10);
      assertThat(sparse.byteSize()).isLessThan(dense.byteSize() / 3);
      assertThat(forest.absentValue()).isZero();
      assertThat(reordered.margins(forest))
          .isEqualTo(dense.margins(forest))
          .isEqualTo(((RawRows) LARGE.sparse()).score(forest, Output.MARGIN));
    }
  }

  @Test
  void batchesAndMergedSketchesGiveTheSameBins() {
    Schema schema = LARGE.sparse().schema();
    BinSketch later =
        new BinSketch(schema, 7000).add(LARGE.sparse(7000, 9000)).add(LARGE.sparse(9000, 20_000));
    BinnedDataset.Builder rows =
        BinnedDataset.builder(
            later.merge(new BinSketch(schema).add(LARGE.sparse(0, 7000))).bins(256));
    try (BinnedDataset batched =
        rows.add(LARGE.sparse(0, 123)).add(LARGE.sparse(123, 20_000)).build()) {
      assertThat(Samples.bytes(builder().build().train(batched)))
          .isEqualTo(Samples.bytes(builder().build().train(LARGE.dense())));
    }
  }

  /// Version 0.1.0 expanded sparse files, so its checkpoints are those of dense rows.
  @Test
  void aCheckpointOfTheDenseFormResumes() {
    Path file = folder.resolve("run.cord");
    try (TrainingRun run =
        builder().rounds(2).build().newRun(SMALL.dense()).checkpoint(file, 1).start()) {
      run.complete().close();
    }
    try (TrainingRun run = builder().build().newRun(SMALL.sparse()).checkpoint(file, 1).start()) {
      assertThat(run.rounds()).hasSize(2);
      assertThat(Samples.bytes(run.complete()))
          .isEqualTo(Samples.bytes(builder().build().train(SMALL.dense())));
    }
  }

  @Test
  void entriesMayComeInAnyOrderAmongAMillionFeatures() {
    int rows = 400;
    int[] rowStarts = IntStream.rangeClosed(0, rows).map(row -> 2 * row).toArray();
    int[] columns = new int[2 * rows];
    float[] values = new float[2 * rows];
    float[] targets = new float[rows];
    for (int row = 0; row < rows; row++) {
      targets[row] = row % 10 == 0 ? 1 : 0;
      columns[2 * row] = row % 10 == 0 ? 999_999 : 500_000 + row;
      columns[2 * row + 1] = row;
    }
    Arrays.fill(values, 1);
    Dataset data = Dataset.sparse(rowStarts, columns, values, 1_000_000, targets);
    try (Forest forest = builder().build().train(data)) {
      assertThat(Evaluation.of(forest, data).measure(Metrics.auc())).isEqualTo(1);
    }
  }

  @Test
  void anotherSchemaKeepsAbsentEntriesAtZero() {
    assertThat(SMALL.sparse().withSchema(Schema.of(WIDTH)).schema().absentValue()).isZero();
    assertThatThrownBy(() -> new BinSketch(Schema.of(WIDTH)).add(SMALL.sparse()))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("withAbsentAsZero");
  }

  @Test
  void malformedRowsAreNamed() {
    assertRefused(new int[] {0}, new int[0], "no rows");
    assertRefused(
        new int[] {0, 1, 3},
        new int[] {0, 1},
        "row 2 has the entries from 1 up to 3, and there are 2");
    assertRefused(new int[] {0, 2, 1}, new int[] {0, 1}, "row 2 has the entries from 2 up to 1");
    assertRefused(new int[] {0, 1, 2}, new int[] {0, 4}, "row 2 has an entry for feature 4");
    assertRefused(new int[] {0, 0, 3}, new int[] {2, 1, 2}, "row 2 has two entries for feature 2");
  }

  private static void assertRefused(int[] rowStarts, int[] columns, String message) {
    assertThatThrownBy(
            () -> Dataset.sparse(rowStarts, columns, new float[columns.length], 4, new float[2]))
        .isInstanceOf(DataException.class)
        .hasMessageContaining(message);
  }

  private static GbdtTrainer.Builder builder() {
    return GbdtTrainer.builder().loss(Loss.logistic()).rounds(5).threads(1);
  }
}
