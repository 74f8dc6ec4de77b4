package dev.cordwood.data.rows;

import dev.cordwood.engine.model.Refusal;
import java.util.List;
import java.util.Optional;

/// Says which task a target was taken for, and which class is the positive one.
final class TaskNotes {
  /// More whole numbers than this are hardly classes.
  private static final int FEW_VALUES = 20;

  private TaskNotes() {}

  /// None if the user has said it all.
  static Optional<String> of(LossChoice choice, TargetValues target, TrainingSettings settings) {
    String name = Refusal.quote(settings.jobs().targets().getFirst());
    String loss = choice.loss().name();
    List<String> classes = choice.classes();
    if (classes.size() == 2) {
      boolean isOpen = settings.positive() == null && settings.base() == null;
      return Optional.of(
          "took %s for two classes; the model gives the probability of %s, the positive class%s"
              .formatted(
                  name,
                  Refusal.quote(classes.get(1)),
                  isOpen ? "; --positive " + asArgument(classes.get(0)) + " changes that" : ""));
    }
    if (settings.loss() != null) {
      return Optional.empty();
    }
    if (!classes.isEmpty()) {
      return Optional.of(
          "took %s for %d classes, by the %s loss%s"
              .formatted(name, classes.size(), loss, choice.listed()));
    }
    return Optional.of(
        settings.jobs().group() != null
            ? "took %s for a ranking, by the %s loss".formatted(name, loss)
            : "took %s for a regression, by the %s loss%s".formatted(name, loss, hint(target)));
  }

  /// A shell would take a bare `<=50K` for a redirection.
  private static String asArgument(String label) {
    return label.matches("[\\p{L}\\w.+-]+") ? label : Refusal.quote(label);
  }

  private static String hint(TargetValues target) {
    List<String> values = target.distinct();
    if (!target.isFewWholeNumbers() || values.size() < 2 || values.size() > FEW_VALUES) {
      return "";
    }
    return values.size() == 2
        ? "; if %s and %s are classes, add --loss logistic".formatted(values.get(0), values.get(1))
        : "; if its %d values are classes, add --loss softmax".formatted(values.size());
  }
}
