package dev.cordwood.cli.stream;

import dev.cordwood.data.Charts;
import dev.cordwood.data.stream.StreamLayout;
import dev.cordwood.data.support.Decimals;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.RunningMetric;
import dev.cordwood.trainer.stream.AdaptiveLearner;
import dev.cordwood.trainer.stream.AdaptiveRandomForest;
import dev.cordwood.trainer.stream.StreamingLearner;
import dev.cordwood.trainer.stream.TestThenTrain;
import dev.cordwood.trainer.stream.TreeLearner;
import dev.cordwood.trainer.support.JsonText;
import dev.cordwood.trainer.support.MetricChoice;
import dev.cordwood.trainer.support.MetricChoice.Predicts;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/// What `cordwood stream` says of a run.
record StreamReport(
    String learnerName,
    StreamingLearner learner,
    StreamLayout layout,
    TestThenTrain run,
    int window,
    long skipped) {
  private static final int SHOWN_DRIFTS = 5;

  String json() {
    Map<String, Object> fields = new LinkedHashMap<>();
    Map<String, Object> recent = new LinkedHashMap<>();
    fields.put("learner", learnerName);
    fields.put("rows", run.rowCount());
    fields.put("skipped", skipped);
    recent.put("rows", Math.min(window, run.rowCount()));
    for (RunningMetric<?> metric : usualMetricsFirst()) {
      fields.put(metric.name(), metric.overall());
      recent.put(metric.name(), metric.recent());
    }
    fields.put("window", recent);
    fields.put("untested", untested());
    if (layout.hasClasses()) {
      fields.put("classes", layout.classes.labels());
    }
    fields.put("drifts", run.driftCount());
    fields.put("driftRows", run.driftRows());
    if (learner instanceof AdaptiveLearner adaptive) {
      fields.put("replacements", adaptive.replacementCount());
    }
    if (learner instanceof AdaptiveRandomForest forest) {
      fields.put("warnings", forest.warningCount());
    }
    if (learner instanceof AdaptiveRandomForest forest && layout.hasClasses()) {
      fields.put("treeAccuracies", Arrays.stream(forest.accuracies()).boxed().toList());
    }
    if (learner instanceof TreeLearner trees) {
      fields.put("leaves", leafCount(trees));
    }
    return JsonText.of(fields) + "\n";
  }

  String text() {
    StringBuilder text = new StringBuilder();
    line(
        text,
        "learner",
        learnerName
            + (learner instanceof TreeLearner trees ? ", " + leafCount(trees) + " leaves" : ""));
    line(
        text,
        "target",
        layout.hasClasses() ? layout.classes.labels().size() + " classes" : "values");
    if (untested() > 0) {
      line(text, "untested", untested() + " learned first");
    }
    line(text, "rows", run.rowCount() + (skipped == 0 ? "" : ", and " + skipped + " skipped"));
    for (RunningMetric<?> metric : usualMetricsFirst()) {
      line(text, metric.name(), describe(metric));
    }
    List<String> rows = run.driftRows().stream().map(String::valueOf).toList();
    int hidden = Math.max(0, rows.size() - SHOWN_DRIFTS);
    String where =
        (hidden > 0 ? ", the last at rows " : ", at rows ")
            + String.join(", ", rows.subList(hidden, rows.size()));
    line(text, "drifts", run.driftCount() + (rows.isEmpty() ? "" : where));
    return text.toString();
  }

  String status() {
    RunningMetric<?> metric = run.metrics().getFirst();
    return "row " + run.rowCount() + ": " + metric.name() + " " + describe(metric);
  }

  /// The run has the charted metric first, but scripts find the usual ones where they always are.
  private List<RunningMetric<?>> usualMetricsFirst() {
    List<String> usual =
        MetricChoice.forRows(layout.hasClasses() ? Predicts.PROBABILITIES : Predicts.VALUES)
            .stream()
            .map(Metric::name)
            .toList();
    return run.metrics().stream()
        .sorted(
            Comparator.comparingInt(
                metric ->
                    usual.contains(metric.name()) ? usual.indexOf(metric.name()) : usual.size()))
        .toList();
  }

  String chart() {
    return Charts.learningCurve(run);
  }

  /// The rows of the pretraining, once for each epoch.
  private long untested() {
    return learner.rowCount() - run.rowCount();
  }

  private String describe(RunningMetric<?> metric) {
    if (run.rowCount() == 0) {
      return "unknown, as no row was tested";
    }
    return "%s overall, %s in the last %d"
        .formatted(
            Decimals.brief(metric.overall()),
            Decimals.brief(metric.recent()),
            Math.min(window, run.rowCount()));
  }

  private static int leafCount(TreeLearner trees) {
    return trees.shapes().stream().mapToInt(TreeLearner.Shape::leafCount).sum();
  }

  private static void line(StringBuilder text, String name, String value) {
    text.append("%-9s %s\n".formatted(name, value));
  }
}
