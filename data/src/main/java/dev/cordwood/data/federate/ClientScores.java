package dev.cordwood.data.federate;

import dev.cordwood.learners.quality.ClusterQuality;
import dev.cordwood.trainer.metric.Average;
import dev.cordwood.trainer.metric.Metrics;
import dev.cordwood.trainer.metric.RunningMetric;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/// Compares a federation's answers with the true classes.
public sealed interface ClientScores {
  /// `answer` is a class's place in the model, or a cluster.
  void add(int answer, String trueClass);

  /// Accuracy, and precision and recall as macro averages.
  final class OfClasses implements ClientScores {
    private final List<String> classNames;
    private final RunningMetric<?> precision =
        new RunningMetric<>(Metrics.precision(Average.MACRO), 1);
    private final RunningMetric<?> recall = new RunningMetric<>(Metrics.recall(Average.MACRO), 1);
    private long rowCount;
    private long correctCount;

    OfClasses(List<String> classNames) {
      this.classNames = classNames;
    }

    /// Classes that the model lacks count as one more.
    @Override
    public void add(int answer, String trueClass) {
      int label = classNames.indexOf(trueClass);
      double[] oneHot = new double[classNames.size() + 1];
      oneHot[answer] = 1;
      double[] target = {label < 0 ? classNames.size() : label};
      precision.add(oneHot, target, 1);
      recall.add(oneHot, target, 1);
      rowCount++;
      correctCount += answer == label ? 1 : 0;
    }

    public long rowCount() {
      return rowCount;
    }

    public long correctCount() {
      return correctCount;
    }

    public double precision() {
      return precision.overall();
    }

    public double recall() {
      return recall.overall();
    }
  }

  /// How pure the clusters are.
  final class OfClusters implements ClientScores {
    private final Map<String, Integer> labels = new HashMap<>();
    private final IntStream.Builder clusters = IntStream.builder();
    private final IntStream.Builder classes = IntStream.builder();

    OfClusters() {}

    @Override
    public void add(int answer, String trueClass) {
      clusters.add(answer);
      classes.add(labels.computeIfAbsent(trueClass, unused -> labels.size()));
    }

    /// No row can be added after this.
    public ClusterQuality<Integer> finish() {
      return ClusterQuality.of(clusters.build().toArray(), classes.build().toArray());
    }
  }
}
