package dev.cordwood.cli.stream;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.data.stream.StreamCheckpoint;
import dev.cordwood.trainer.RunControl;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.RunningMetric;
import dev.cordwood.trainer.stream.StreamingLearner;
import dev.cordwood.trainer.stream.TestThenTrain;
import dev.cordwood.trainer.support.MetricChoice;
import dev.cordwood.trainer.support.MetricChoice.Predicts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/// The options that say what a run measures, and how often it tells.
final class StreamMeasures {
  @Option(
      names = "--metric",
      paramLabel = "NAMES",
      split = ",",
      description =
          "More metrics, besides accuracy and log-loss, or rmse and mae; any that evaluate has for rows. The first is the one that --chart and --every show.")
  private List<String> metricNames = List.of();

  @Option(
      names = "--window",
      paramLabel = "N",
      description = "The rows in the sliding window. Default: 1000.")
  int window = 1000;

  @Option(
      names = "--every",
      paramLabel = "N",
      description = "Say how it goes after every N rows, and say each drift.")
  int statusRows;

  void check(boolean isSaved) {
    if (window < 1 || statusRows < 0) {
      throw Failure.wrongCall("--window and --every must be at least 1");
    }
    Map<String, Metric<?>> named =
        Failure.checkingOptions(() -> MetricChoice.allNamed(metricNames));
    if (isSaved) {
      named.values().forEach(StreamMeasures::requireStorable);
    }
  }

  /// The first metric has the curve, so a resumed run keeps its checkpoint's in front.
  TestThenTrain newRun(
      StreamingLearner learner,
      StreamMethod method,
      Optional<StreamCheckpoint> saved,
      RunControl control) {
    TestThenTrain.Builder plan = TestThenTrain.builder(learner).window(window).control(control);
    SequencedMap<String, Metric<?>> byName = new LinkedHashMap<>();
    Predicts predicts =
        learner.classCount() == 0
            ? Predicts.VALUES
            : method.isArtmap() ? Predicts.CLASSES : Predicts.PROBABILITIES;
    Stream.concat(
            MetricChoice.allNamed(metricNames).values().stream(),
            MetricChoice.forRows(predicts).stream())
        .forEach(metric -> byName.putIfAbsent(metric.name(), metric));
    saved
        .flatMap(each -> each.curveMetricAmong(byName.values(), window))
        .ifPresent(first -> byName.putFirst(first.name(), first));
    byName.values().forEach(plan::metric);
    return plan.build();
  }

  private static void requireStorable(Metric<?> metric) {
    try {
      var unused = new RunningMetric<>(metric, 1).toBytes();
    } catch (UnsupportedOperationException ownState) {
      throw Failure.wrongCall(ownState.getMessage() + ", so it does not go with --checkpoint");
    }
  }
}
