package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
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
