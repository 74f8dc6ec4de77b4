package dev.cordwood.spark.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.BinTree;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.Formula;
import dev.cordwood.kernels.train.RowSample;
import dev.cordwood.spark.Cluster;
import dev.cordwood.spark.rows.Parcel;
import dev.cordwood.trainer.BinSketch;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.loss.Squared;
import java.util.BitSet;
import java.util.List;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.junit.jupiter.api.Test;

/// A partition whose task has failed starts afresh, in the middle of a tree.
class PartitionsTest {
  private static final BinTest FIRST_VALUE_LEFT = new BinTest(0, BitSet.valueOf(new long[] {0b10}));

  @Test
  void itCatchesUpFromTheHistory() {
    try (Partitions partitions = intoTheSecondTree(parts(_ -> part(5)))) {
      long[][] before = partitions.ask(List.of(1, 2)).histograms();
      // The first tree gave margins 1, 2 and 2 for targets 3, 4 and 5.
      assertThat(before[0]).containsExactly(0, 0, 0, -2, 1, 1, 0, 0, 0, 0, 0, 0);
      assertThat(before[1]).containsExactly(0, 0, 0, 0, 0, 0, -2, 1, 1, -3, 1, 1);
      failATask(partitions);
      assertThat(partitions.ask(List.of(1, 2)).histograms()).isDeepEqualTo(before);
    }
  }

  @Test
  void rowsThatComeBackChangedAreNoticed() {
    JavaRDD<Parcel<BinnedPart>> parts = parts(_ -> part(TaskContext.get().stageId()));
    try (Partitions partitions = intoTheSecondTree(parts)) {
      failATask(partitions);
      parts.unpersist(true);
      assertThatThrownBy(() -> partitions.ask(List.of(1)))
          .isInstanceOf(DataException.class)
          .hasMessageContaining("the rows changed");
    }
  }

  private static void failATask(Partitions partitions) {
    assertThatThrownBy(() -> partitions.ask(List.of(-1))).isInstanceOf(SparkException.class);
  }

  private static Partitions intoTheSecondTree(JavaRDD<Parcel<BinnedPart>> parts) {
    Formula squared = new Squared();
    Partitions partitions = new Partitions(parts, new Workers(squared, new double[1], false));
    beginTreeAndSplit(partitions);
    BinTest[] tests = {FIRST_VALUE_LEFT, null, null};
    partitions.queue(
        new Step.FinishTree(new BinTree(0, tests, new int[] {1, 0, 0}, new float[] {0, 1, 2})));
    beginTreeAndSplit(partitions);
    return partitions;
  }

  private static void beginTreeAndSplit(Partitions partitions) {
    partitions.queue(new Step.BeginRound(new RowSample(0, 0, 1)));
    partitions.ask(List.of());
    partitions.queue(new Step.BeginTree(0, new FixedPoint(1, 1), BitSet.valueOf(new long[] {1})));
    partitions.queue(new Step.Split(0, FIRST_VALUE_LEFT, 1));
  }

  private static JavaRDD<Parcel<BinnedPart>> parts(Function<Integer, Parcel<BinnedPart>> maker) {
    return JavaSparkContext.fromSparkContext(Cluster.spark().sparkContext())
        .parallelize(List.of(0), 1)
        .map(maker);
  }

  private static Parcel<BinnedPart> part(float lastTarget) {
    Dataset rows = Dataset.of(new float[] {10, 20, 30}, 1, new float[] {3, 4, lastTarget});
    FeatureBins bins = (FeatureBins) new BinSketch(rows.schema()).add(rows).bins(16);
    BinnedPart part = new BinnedPart(bins.layout(), 0, 3, false, 1);
    part.add((RawRows) rows, bins);
    return new Parcel<>(part.finish());
  }
}
