package dev.cordwood.trainer.metric;

import dev.cordwood.trainer.metric.ClassCounts.Counts;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// Precision, recall or F1.
///
/// @param average null for the value of class 1 among two, and else the macro average
record ClassScore(Kind kind, @Nullable Average average) implements Metric<ClassCounts> {
  enum Kind {
    PRECISION,
    RECALL,
    F1;

    double of(Counts counts) {
      double whole =
          switch (this) {
            case PRECISION -> counts.predicted().value();
            case RECALL -> counts.actual().value();
            case F1 -> (counts.predicted().value() + counts.actual().value()) / 2;
          };
      return whole == 0 ? 0 : counts.both().value() / whole;
    }
  }

  @Override
  public String name() {
    return (kind + (average == null ? "" : "-" + average)).toLowerCase(Locale.ROOT);
  }

  @Override
  public boolean higherIsBetter() {
    return true;
  }

  @Override
  public ClassCounts create() {
    return new ClassCounts();
  }

  @Override
  public void accumulate(ClassCounts state, double[] predictions, double[] targets, double weight) {
    state.add(predictions, targets, weight, 1);
  }

  @Override
  public void retract(ClassCounts state, double[] predictions, double[] targets, double weight) {
    state.add(predictions, targets, weight, -1);
  }

  @Override
  public void merge(ClassCounts state, ClassCounts other) {
    state.add(other);
  }

  @Override
  public double finish(ClassCounts state) {
    if (state.isEmpty()) {
      return Double.NaN;
    }
    List<Counts> classes = state.classes();
    if (average == null && classes.size() == 2 && !state.isOfLabels()) {
      return kind.of(classes.get(1));
    }
    return switch (average == null ? Average.MACRO : average) {
      case MACRO ->
          classes.stream()
              .filter(counts -> state.isOfLabels() || !counts.isEmpty())
              .mapToDouble(kind::of)
              .average()
              .orElseThrow();
      case WEIGHTED -> {
        double actual = sum(classes).actual().value();
        yield actual == 0
            ? 0
            : classes.stream().mapToDouble(each -> kind.of(each) * each.actual().value()).sum()
                / actual;
      }
      case MICRO -> kind.of(sum(classes));
    };
  }

  private static Counts sum(List<Counts> classes) {
    Counts sum = new Counts();
    classes.forEach(sum::add);
    return sum;
  }
}
