package dev.cordwood.engine.importer.catboost;

import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/// A CatBoost model's classes, and the one that each value of a leaf is for.
///
/// `classes_count` and `class_names` may declare classes that training never saw. Leaves hold no
/// value for those, but CatBoost's results have a column for each, with the margin minus infinity.
///
/// @param names one for each class, or none
/// @param outputs for each value of a leaf, the output that it adds to
/// @param outputCount the number of margins, those of unseen classes included
record CatboostClasses(List<String> names, List<Integer> outputs, int outputCount) {
  /// `settings` is the model's `class_params`, and `leafWidth` the number of values in a leaf.
  static CatboostClasses of(Optional<Json> settings, int leafWidth) {
    List<Integer> inOrder = IntStream.range(0, leafWidth).boxed().toList();
    if (settings.isEmpty() || !settings.get().has("class_to_label")) {
      return new CatboostClasses(List.of(), inOrder, leafWidth);
    }
    List<Json> seen = settings.get().get("class_to_label").items();
    List<String> declared = declared(settings.get());
    if (declared.isEmpty() || leafWidth == 1) {
      return new CatboostClasses(
          seen.stream().map(label -> name(label.number(), declared)).toList(), inOrder, leafWidth);
    }
    List<Integer> outputs = seen.stream().map(Json::integer).toList();
    if (outputs.size() != leafWidth
        || outputs.stream().filter(at -> at >= 0 && at < declared.size()).distinct().count()
            != leafWidth) {
      throw Refusal.damaged(
          "class_to_label does not place its %d outputs among its %d classes"
              .formatted(leafWidth, declared.size()));
    }
    return new CatboostClasses(declared, outputs, declared.size());
  }

  int unseenCount() {
    return outputCount - outputs.size();
  }

  /// The classes that the user named or counted. Without names, they are their own numbers.
  private static List<String> declared(Json settings) {
    List<Json> names = settings.find("class_names").map(Json::items).orElse(List.of());
    boolean truthValues =
        settings.find("class_label_type").filter(type -> type.text().equals("Boolean")).isPresent();
    int count = Math.max(names.size(), settings.find("classes_count").map(Json::integer).orElse(0));
    return IntStream.range(0, Limits.check(count, Limits.MAX_OUTPUTS, "classes"))
        .mapToObj(i -> i < names.size() ? spell(names.get(i), truthValues) : Integer.toString(i))
        .toList();
  }

  private static String spell(Json name, boolean truthValue) {
    if (name.isText()) {
      return name.text();
    }
    return truthValue ? Boolean.toString(name.truth()) : Spellings.of(name.number());
  }

  private static String name(double label, List<String> declared) {
    return label >= 0 && label < declared.size() ? declared.get((int) label) : Spellings.of(label);
  }
}
