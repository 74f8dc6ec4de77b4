package dev.cordwood.engine.model;

import dev.cordwood.engine.labels.LabelLists;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/// Checks what a user supplies for a model whose file lacks it. Each method gives the new metadata,
/// or throws [IllegalArgumentException].
public final class Amendments {
  private Amendments() {}

  public static Metadata featureNames(Metadata old, List<String> names) {
    Features features = old.features();
    if (old.mayLackLastFeatures() && names.size() > features.count()) {
      features =
          Features.numbered(names.size(), features.absentIsZero())
              .withMissingValue(features.missing());
    }
    requireNames("feature", names, features.count());
    return old.withFeatures(features.withNames(names));
  }

  public static Metadata classNames(Metadata old, List<String> names) {
    Objective objective = old.objective();
    int count = old.classCount();
    if (count == 0) {
      throw new IllegalArgumentException(
          "class names need a model that picks one class, and this one's objective is "
              + objective.name());
    }
    requireNames("class", names, count);
    return old.withObjective(objective.withClasses(names, objective.threshold()));
  }

  public static Metadata labelledColumns(Metadata old, List<Integer> columns) {
    Features features = old.features();
    List<Integer> reading = columns.stream().sorted().distinct().toList();
    LabelLists lists = features.labelLists();
    if (lists.isEmpty()) {
      if (!features.labelProblem().isEmpty()) {
        throw new IllegalArgumentException(
            "the model's labels cannot be used, as " + features.labelProblem());
      }
      List<Integer> owners = List.copyOf(features.categories().keySet());
      if (!reading.equals(owners)) {
        throw new IllegalArgumentException(
            owners.isEmpty()
                ? "the model stores no label lists"
                : "the model's label lists can belong only to "
                    + owners.stream().map(features::name).toList());
      }
      return old;
    }
    if (reading.size() != lists.lists().size()) {
      throw new IllegalArgumentException(
          "the model has a label list for %d of its columns, not for %d"
              .formatted(lists.lists().size(), reading.size()));
    }
    for (int list = 0; list < reading.size(); list++) {
      if (!lists.canOwn(reading.get(list), list)) {
        throw new IllegalArgumentException(
            "'%s' cannot own the label list %s, as its values in training were no codes of that list"
                .formatted(
                    features.name(reading.get(list)),
                    Refusal.quote(String.join(", ", lists.lists().get(list)))));
      }
    }
    return old.withFeatures(features.withLabels(lists.ownedBy(reading), "", LabelLists.NONE));
  }

  private static void requireNames(String kind, List<String> names, int count) {
    if (names.size() != count) {
      throw new IllegalArgumentException(
          "the model needs %d %s names, not %d".formatted(count, kind, names.size()));
    }
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (name.isEmpty() || !seen.add(name)) {
        throw new IllegalArgumentException(
            name.isEmpty()
                ? "a " + kind + " name is empty"
                : "the " + kind + " name " + Refusal.quote(name) + " is given twice");
      }
    }
  }
}
