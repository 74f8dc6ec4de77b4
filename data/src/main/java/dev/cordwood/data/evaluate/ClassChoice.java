package dev.cordwood.data.evaluate;

import dev.cordwood.data.rows.ClassLabels;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.engine.labels.StoredLabels;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.metric.ConfusionMatrix;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import dev.cordwood.trainer.support.MetricChoice;
import dev.cordwood.trainer.support.MetricChoice.Predicts;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/// Which class a classifier's metrics are about, and from what probability it is predicted.
///
/// @param classes as the report has them
/// @param positive the model's number of the class that is set against all others, unless the
///   metrics take the model's classes as they are
/// @param threshold empty if the likeliest class is predicted
/// @param winsTies whether the positive class is predicted at the threshold too
record ClassChoice(
    List<String> classes, OptionalInt positive, Optional<Double> threshold, boolean winsTies) {
  private static final int MAX_MATRIX_CLASSES = 50;

  /// `all` are the model's classes, or none.
  static ClassChoice of(List<String> all, MeasuredModel model, EvaluationSettings settings) {
    String name = settings.positive();
    int positive = name == null ? -1 : indexOf(name, all);
    boolean asTheyAre = name == null || (all.size() == 2 && positive == 1);
    List<String> classes =
        asTheyAre
            ? all
            : List.of(all.size() == 2 ? all.get(1) : "not " + all.get(positive), all.get(positive));
    Optional<Double> threshold = Optional.ofNullable(settings.threshold());
    if (threshold.isPresent()) {
      requireThresholdApplies(model, classes.size(), settings.named().targets().size());
    }
    // The model's own decisions stand, by which a tie goes to class 0.
    boolean mirrors = threshold.isEmpty() && all.size() == 2 && positive == 0;
    if (threshold.isEmpty() && all.size() == 2 && model.threshold() != 0.5) {
      threshold = Optional.of(mirrors ? 1 - model.threshold() : model.threshold());
    }
    return new ClassChoice(
        classes, asTheyAre ? OptionalInt.empty() : OptionalInt.of(positive), threshold, mirrors);
  }

  static int indexOf(String name, List<String> classes) {
    if (classes.isEmpty()) {
      throw new SettingException("--positive needs a classifier, and a target of classes");
    }
    int index = StoredLabels.of(classes).indexOf(name);
    index = index < 0 ? new ClassLabels(classes).indexOf(name) : index;
    if (index < 0) {
      throw new SettingException(
          "--positive %s is none of the classes %s"
              .formatted(Refusal.quote(name), Refusal.quote(String.join(", ", classes))));
    }
    return index;
  }

  /// The metric as it is to take the model's results.
  Metric<?> applied(Metric<?> metric) {
    Metric<?> decided =
        bar().<Metric<?>>map(bar -> MetricChoice.deciding(metric, bar)).orElse(metric);
    return ofPositive(decided);
  }

  Optional<Metric<ConfusionMatrix>> confusion() {
    if (classes.isEmpty() || classes.size() > MAX_MATRIX_CLASSES) {
      return Optional.empty();
    }
    Metric<ConfusionMatrix> matrix = Metrics.confusionMatrix(classes.size());
    return Optional.of(
        ofPositive(bar().map(bar -> Metrics.atThreshold(bar, matrix)).orElse(matrix)));
  }

  <S extends Serializable> Metric<S> ofPositive(Metric<S> metric) {
    return positive.isPresent() ? new OneClass<>(positive.getAsInt(), metric) : metric;
  }

  private Optional<Double> bar() {
    return winsTies ? Optional.of(Math.max(0, Math.nextDown(threshold.orElse(0.5)))) : threshold;
  }

  private static void requireThresholdApplies(MeasuredModel model, int classCount, int targets) {
    if (model.predicts() != Predicts.PROBABILITIES) {
      throw new SettingException("--threshold needs a classifier that gives probabilities");
    }
    if (classCount > 2) {
      throw new SettingException(
          "--threshold needs two classes, and the model has %d; set one against the others with --positive"
              .formatted(classCount));
    }
    if (classCount == 0 && targets == 1) {
      throw new SettingException("--threshold needs a target of classes, not of probabilities");
    }
  }
}
