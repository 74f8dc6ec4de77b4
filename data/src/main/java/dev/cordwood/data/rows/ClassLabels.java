package dev.cordwood.data.rows;

import dev.cordwood.engine.labels.StoredLabels;
import dev.cordwood.table.read.LabelLookup;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/// Finds the class of a target's label. Where the two classes are a yes and a no, it takes every
/// usual spelling of them. It tells a missing class from an unknown one, as only the first may be
/// skipped.
public final class ClassLabels implements LabelLookup {
  private static final Map<String, Boolean> ANSWERS =
      Map.of("yes", true, "y", true, "true", true, "no", false, "n", false, "false", false);

  private final StoredLabels stored;

  /// The answer that each class stands for, if they are one yes and one no; otherwise none.
  private final List<Boolean> answers;

  public ClassLabels(List<String> classes) {
    this.stored = StoredLabels.trimming(classes);
    List<Boolean> found =
        classes.stream().flatMap(name -> answerOf(name).stream()).distinct().toList();
    this.answers = classes.size() == 2 && found.size() == 2 ? found : List.of();
  }

  /// One no and then one yes, if the labels are only spellings of these; otherwise the labels.
  static List<String> merged(List<String> labels) {
    if (labels.size() <= 2 || !labels.stream().allMatch(label -> answerOf(label).isPresent())) {
      return labels;
    }
    List<String> pair =
        Stream.of(false, true).flatMap(answer -> nameOf(answer, labels).stream()).toList();
    return pair.size() == 2 ? pair : labels;
  }

  /// The class's number, or -1.
  public int indexOf(String label) {
    double code = find(label);
    return Double.isNaN(code) ? -1 : (int) code;
  }

  @Override
  public double find(String label) {
    double code = stored.code(label);
    if (!Double.isNaN(code) || answers.isEmpty()) {
      return code;
    }
    return answerOf(label).map(answer -> (double) answers.indexOf(answer)).orElse(Double.NaN);
  }

  @Override
  public double otherwise(String label) {
    return CheckingPass.UNKNOWN_CLASS;
  }

  @Override
  public double ifMissing(String marker) {
    return Double.NaN;
  }

  /// The longest spelling, and of several the one with the fewest capitals.
  private static Optional<String> nameOf(boolean answer, List<String> labels) {
    return labels.stream()
        .filter(label -> answerOf(label).equals(Optional.of(answer)))
        .max(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()));
  }

  private static Optional<Boolean> answerOf(String label) {
    return Optional.ofNullable(ANSWERS.get(label.strip().toLowerCase(Locale.ROOT)));
  }
}
