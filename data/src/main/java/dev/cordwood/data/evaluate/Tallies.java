package dev.cordwood.data.evaluate;

import dev.cordwood.data.chart.ClassifierCharts;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.metric.AucState;
import dev.cordwood.trainer.metric.ConfusionMatrix;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import dev.cordwood.trainer.metric.ScoreCurves;
import dev.cordwood.trainer.support.MetricChoice;
import dev.cordwood.trainer.support.MetricChoice.Predicts;
import dev.cordwood.trainer.support.ResultParts;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// The states of an evaluation's metrics, confusion matrix and curves.
final class Tallies {
  /// A `shared` state is another's to fill.
  private record Running<S extends Serializable>(Metric<S> metric, S state, boolean shared) {
    static <S extends Serializable> Running<S> of(Metric<S> metric) {
      return new Running<>(metric, metric.create(), false);
    }

    void add(Evaluation batch) {
      if (!shared) {
        batch.accumulate(metric, state);
      }
    }

    double value() {
      return metric.finish(state);
    }
  }

  private final EvaluationSettings settings;
  private final ResultParts parts;
  private final Map<String, Running<?>> metrics = new LinkedHashMap<>();
  private final Map<String, Running<AucState>> curves = new LinkedHashMap<>();
  private final Optional<Running<ConfusionMatrix>> confusion;

  /// Metrics that nobody asked for, and that must not fail the job if the targets do not suit them.
  private final Set<String> optional = new HashSet<>();

  /// The positive class's scores, which are costly to count and serve several metrics.
  private @Nullable AucState scores;

  Tallies(EvaluationSettings settings, MeasuredModel model, ClassChoice choice) {
    this.settings = settings;
    this.parts = model.parts();
    this.confusion = choice.confusion().map(Running::of);
    settings.metrics().forEach((name, metric) -> metrics.put(name, start(metric, choice)));
    for (Metric<?> metric : unasked(model, choice)) {
      metrics.computeIfAbsent(metric.name(), unused -> start(metric, choice));
    }
    if (settings.curves()) {
      addCurves(model, choice);
    }
  }

  boolean observesGroups() {
    return metrics.values().stream().anyMatch(each -> each.metric.observesGroups());
  }

  /// Takes rows that all have results.
  void addRows(float[] results, Dataset rows) {
    Evaluation whole = Evaluation.of(results, rows);
    for (Map.Entry<String, Running<?>> named : List.copyOf(metrics.entrySet())) {
      Running<?> each = named.getValue();
      if (!each.metric.observesGroups()) {
        add(named.getKey(), each, Evaluation.of(parts.forMetric(each.metric, results), rows));
      }
    }
    confusion.ifPresent(matrix -> matrix.add(whole));
    curves.values().forEach(each -> each.add(whole));
  }

  void addGroups(Evaluation all) {
    metrics.values().stream()
        .filter(each -> each.metric.observesGroups())
        .forEach(each -> each.add(all));
  }

  Map<String, Double> values() {
    return mapped(metrics, Running::value);
  }

  Map<String, ScoreCurves> curves() {
    return mapped(curves, each -> ScoreCurves.of(each.state));
  }

  Optional<ConfusionMatrix> confusion() {
    return confusion.map(Running::state);
  }

  private Running<?> start(Metric<?> metric, ClassChoice choice) {
    for (Metric<AucState> ofScores : List.of(Metrics.auc(), Metrics.averagePrecision())) {
      if (ofScores.equals(metric)) {
        return ranking(ofScores, choice);
      }
    }
    return Running.of(choice.applied(metric));
  }

  private Running<AucState> ranking(Metric<AucState> metric, ClassChoice choice) {
    boolean shared = scores != null;
    scores = scores == null ? metric.create() : scores;
    return new Running<>(choice.ofPositive(metric), scores, shared);
  }

  private void add(String name, Running<?> metric, Evaluation rows) {
    try {
      metric.add(rows);
    } catch (DataException unsuited) {
      if (!optional.contains(name)) {
        throw new DataException(name + ": " + unsuited.getMessage());
      }
      metrics.remove(name);
      settings.listener().warn("left out " + name + ": " + unsuited.getMessage());
    }
  }

  private List<Metric<?>> unasked(MeasuredModel model, ClassChoice choice) {
    List<Metric<?>> all = new ArrayList<>();
    List<Double> quantiles = parts.quantiles();
    if (!settings.metrics().isEmpty()) {
      return parts.hasIntervals() ? List.of(Metrics.intervalCoverage()) : List.of();
    } else if (quantiles.isEmpty() || quantiles.contains(0.5)) {
      all.addAll(
          MetricChoice.forTable(
              model.predicts(),
              choice.classes().size(),
              settings.named().targets().size(),
              settings.named().group() != null));
    }
    if (!quantiles.isEmpty()) {
      all.add(Metrics.pinball(quantiles.stream().mapToDouble(Double::doubleValue).toArray()));
    } else if (model.predicts() == Predicts.VALUES) {
      List<Metric<?>> ofLoss = settings.model().forest().map(LossMetrics::of).orElse(List.of());
      ofLoss.forEach(metric -> optional.add(metric.name()));
      all.addAll(ofLoss);
    }
    if (parts.hasIntervals() || !quantiles.isEmpty()) {
      all.addAll(List.of(Metrics.intervalCoverage(), Metrics.intervalWidth()));
    }
    return all;
  }

  private void addCurves(MeasuredModel model, ClassChoice choice) {
    List<String> targets = settings.named().targets();
    List<String> names = targets.size() > 1 ? targets : choice.classes();
    if (model.predicts() == Predicts.VALUES) {
      return;
    } else if (model.predicts() == Predicts.CLASSES || names.isEmpty()) {
      throw new SettingException(
          "curves need a classifier that gives probabilities, and a target of classes");
    } else if (choice.classes().size() == 2) {
      curves.put(names.getLast(), ranking(Metrics.auc(), choice));
      return;
    }
    for (int i = 0; i < Math.min(names.size(), ClassifierCharts.MAX_CURVES); i++) {
      curves.put(names.get(i), Running.of(new OneClass<>(i, Metrics.auc())));
    }
    if (curves.size() < names.size()) {
      settings
          .listener()
          .warn(
              "only the first %d of %d classes have curves%s"
                  .formatted(
                      curves.size(),
                      names.size(),
                      targets.size() > 1 ? "" : "; name another with --positive"));
    }
  }

  private static <A, B> Map<String, B> mapped(Map<String, A> named, Function<A, B> change) {
    Map<String, B> changed = new LinkedHashMap<>();
    named.forEach((name, each) -> changed.put(name, change.apply(each)));
    return Collections.unmodifiableMap(changed);
  }
}
