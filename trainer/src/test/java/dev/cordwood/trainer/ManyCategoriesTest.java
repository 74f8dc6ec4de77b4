package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metrics;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ManyCategoriesTest {
  private static final int LABELS = 1200;
  private static final int ROWS = 12 * LABELS;
  private static final Schema SCHEMA =
      Schema.of(3).withCategories(0, List.of()).withCategories(2, List.of());

  /// The target is 100 for every second label of the first feature. The last is an id.
  private static Dataset shops() {
    float[] values = new float[3 * ROWS];
    float[] targets = new float[ROWS];
    for (int row = 0; row < ROWS; row++) {
      values[3 * row] = row % LABELS;
      values[3 * row + 1] = row % 7;
      values[3 * row + 2] = row;
      targets[row] = row % 2 * 100 + row % 7;
    }
    return Dataset.of(values, 3, targets).withSchema(SCHEMA);
  }

  @Test
  void everyLabelThatASplitCouldUseHasABinWhateverTheLimitOnBins() {
    Bins bins = new BinSketch(SCHEMA).add(shops()).bins(16);
    assertThat(bins.binCount(0)).isEqualTo(LABELS + 1);
    assertThat(bins.binCount(2)).isEqualTo(256);
  }

  @Test
  void allLabelsAreLearnedAlikeOnAnyNumberOfThreads() {
    float[] alone = margins(1);
    double squares =
        IntStream.range(0, ROWS)
            .mapToDouble(row -> Math.pow(alone[row] - (row % 2 * 100 + row % 7), 2))
            .sum();
    assertThat(Math.sqrt(squares / ROWS)).isLessThan(1);
    assertThat(margins(3)).isEqualTo(alone);
  }

  /// Half the rows have one label, and the others share labels in sixes. Counted plainly, those
  /// would never be split, for a loss of ln(2) / 2.
  @Test
  void smallCategoriesAreLearnedOnceTheOtherRowsAreCertain() {
    float[] labels = new float[4800];
    float[] targets = new float[labels.length];
    for (int row = 0; row < labels.length; row++) {
      int label = row % 2 == 0 ? 0 : 1 + row / 12;
      labels[row] = label;
      targets[row] = label % 2;
    }
    Dataset rows =
        Dataset.of(labels, 1, targets).withSchema(Schema.of(1).withCategories(0, List.of()));
    GbdtTrainer trainer =
        GbdtTrainer.builder().loss(Loss.logistic()).rounds(30).learningRate(0.4).threads(1).build();
    try (Forest forest = trainer.train(rows)) {
      assertThat(Evaluation.of(forest, rows).measure(Metrics.logLoss())).isLessThan(0.2);
    }
  }

  private static float[] margins(int threads) {
    GbdtTrainer trainer =
        GbdtTrainer.builder().rounds(40).learningRate(0.4).threads(threads).build();
    try (BinnedDataset binned = BinnedDataset.of(shops(), 256);
        BinnedDataset reordered = binned.orderedBy(new double[] {1, 2, 3});
        TrainingRun run = trainer.newRun(binned).start();
        Forest forest = run.complete()) {
      assertThat(run.margins())
          .isEqualTo(reordered.margins(forest))
          .isEqualTo(((RawRows) shops()).score(forest, Output.MARGIN));
      return run.margins();
    }
  }
}
