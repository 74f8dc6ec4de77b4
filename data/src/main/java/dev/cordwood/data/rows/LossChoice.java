package dev.cordwood.data.rows;

import dev.cordwood.data.InputException;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.Loss;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// A loss, with the classes that the target column names, if it does.
public record LossChoice(Loss loss, List<String> classes) {
  private static final List<String> OF_CLASSES = List.of("logistic", "softmax", "focal");
  private static final int MAX_LISTED = 10;

  public static boolean isForClasses(Loss loss) {
    return OF_CLASSES.contains(loss.name());
  }

  /// Chooses by the target, unless a loss was `asked` for. `known` has the classes of a model that
  /// is being continued.
  public static LossChoice of(
      @Nullable Loss asked,
      Supplier<TargetValues> survey,
      boolean isText,
      boolean ranks,
      List<String> known,
      String tableName) {
    String name = asked == null ? null : asked.name();
    if (name == null ? ranks && !isText : !OF_CLASSES.contains(name)) {
      if (isText) {
        throw new InputException(
            tableName
                + ": the target holds labels, and the "
                + name
                + " loss needs numbers; use --loss logistic or softmax");
      }
      return new LossChoice(asked != null ? asked : Loss.lambdaRank(), List.of());
    }
    TargetValues target = survey.get();
    List<String> classes = known.isEmpty() ? target.distinct() : known;
    if (name == null && known.isEmpty() && !isText && !target.isZeroOrOne()) {
      return new LossChoice(Loss.squared(), List.of());
    }
    Loss chosen = asked != null ? asked : classes.size() > 2 ? Loss.softmax() : Loss.logistic();
    if (chosen.name().equals("logistic")
        && target.chances()
        && target.distinct().size() != 1
        && !target.isZeroOrOne()) {
      return new LossChoice(Loss.logistic(), List.of());
    }
    if (classes.size() == 1) {
      throw new InputException(
          tableName + ": the target is constant, so there is nothing to learn");
    }
    if (classes.size() > TargetValues.MAX_CLASSES
        || (classes.isEmpty() && !isText && !target.chances())) {
      throw new InputException(
          tableName
              + ": the target has more than "
              + TargetValues.MAX_CLASSES
              + " values, too many for classes");
    }
    if (chosen.name().equals("logistic") && classes.size() > 2) {
      throw new InputException(
          tableName
              + ": the target has "
              + classes.size()
              + " classes, and the logistic loss takes two; use --loss softmax");
    }
    return new LossChoice(chosen, classes);
  }

  /// The end of a message that names the classes, if they are few, so that a misspelt one shows.
  String listed() {
    return classes.isEmpty() || classes.size() > MAX_LISTED
        ? ""
        : classes.stream().map(Refusal::quote).collect(Collectors.joining(", ", ": ", ""));
  }

  /// The same with `label` as the second of two classes, whose probability the model gives.
  LossChoice withPositive(String label, boolean classesAreFixed, String tableName) {
    if (classes.size() != 2) {
      throw new SettingException(
          "--positive needs a target of two classes, and %s has %s under the %s loss%s"
              .formatted(
                  tableName,
                  classes.isEmpty() ? "numbers" : classes.size(),
                  loss.name(),
                  listed()));
    }
    int place = new ClassLabels(classes).indexOf(label);
    if (place < 0) {
      throw new SettingException(
          "--positive names %s, and the classes of %s are %s and %s"
              .formatted(
                  Refusal.quote(label),
                  tableName,
                  Refusal.quote(classes.get(0)),
                  Refusal.quote(classes.get(1))));
    }
    if (place == 0 && classesAreFixed) {
      throw new SettingException(
          "--positive cannot change the earlier model's positive class, "
              + Refusal.quote(classes.get(1)));
    }
    return place == 1 ? this : new LossChoice(loss, List.copyOf(classes.reversed()));
  }
}
