package dev.cordwood.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.BinnedDataset;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metrics;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TrainingTableTest {
  private static final String SMALL =
      "id,colour,size,w,y\n1,red,2.5,1,b\n2,blue,,2,a\n3,red,1,0.5,c\n,,,,\n";

  @Test
  void findsFeaturesCategoriesClassesAndTheLoss() {
    List<String> warnings = new ArrayList<>();
    try (TrainingTable table =
        TrainingTable.builder(Samples.of(SMALL))
            .target("y")
            .weight("w")
            .matcher(ColumnMatcher.standard().ignore("id"))
            .listener(warnings::add)
            .open()) {
      assertThat(table.schema())
          .isEqualTo(
              Schema.of(List.of("colour", "size"))
                  .withCategories(0, List.of("blue", "red"))
                  .withClasses(List.of("a", "b", "c")));
      assertThat(table.loss().name()).isEqualTo("softmax");
      assertThat(table.featureIndex("size")).isOne();
      assertThatThrownBy(() -> table.featureIndex("w"))
          .isInstanceOf(IllegalArgumentException.class);

      // Only the second row, of class 0 and weight 2, is predicted right.
      float[] alwaysFirst = {1, 0, 0, 1, 0, 0, 1, 0, 0};
      assertThat(Evaluation.of(alwaysFirst, table.dataset()).measure(Metrics.accuracy()))
          .isEqualTo(2 / 3.5);
      assertThat(warnings).anyMatch(warning -> warning.contains("left out the rows"));
    }
  }

  @Test
  void rawAndBinnedRowsTrainTheSameTrees() {
    TableSource history = TableSource.of(Samples.HISTORY);
    try (TrainingTable table =
            TrainingTable.builder(history).target("churned").offset("support_calls").open();
        BinnedDataset binned = table.binned(256);
        BinnedDataset again = table.binnedOf(history, binned.bins())) {
      GbdtTrainer trainer = GbdtTrainer.builder().loss(table.loss()).rounds(5).build();
      try (Forest fromRaw = trainer.train(table.dataset());
          Forest fromBins = trainer.train(binned)) {
        assertThat(fromRaw.classNames()).containsExactly("no", "yes");
        assertThat(fromRaw.featureNames()).containsExactly("months", "monthly_fee", "usage_gb");
        assertThat(fromRaw.tree(4).toText())
            .isEqualTo(fromBins.tree(4).toText())
            .contains("months");
        assertThat(Evaluation.of(fromRaw, table.datasetOf(history)).measure(Metrics.logLoss()))
            .isEqualTo(Evaluation.of(fromBins, again).measure(Metrics.logLoss()));
      }
    }
  }

  @Test
  void anotherTableIsReadWithTheFirstOnesCodes() {
    try (TrainingTable table =
        TrainingTable.builder(Samples.of("x,y\n1,a\n2,b\n3,c\n")).target("y").open()) {
      Dataset other = table.datasetOf(Samples.of("y,x\nc,7\n"));
      assertThat(Evaluation.of(new float[] {0, 0, 1}, other).measure(Metrics.accuracy())).isOne();
      assertThatThrownBy(() -> table.datasetOf(Samples.of("y,x\nd,7\n")))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("rows, data row 1: the target is none of the classes");
    }
  }

  @Test
  void refusesATargetThatIsAbsentOrDoesNotSuitTheLoss() {
    assertThatThrownBy(() -> TrainingTable.builder(Samples.of(SMALL)).open())
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("needs a target");
    assertThatThrownBy(
            () -> TrainingTable.builder(Samples.of(SMALL)).target("y").loss(Loss.poisson()).open())
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the poisson loss needs numbers");
  }
}
