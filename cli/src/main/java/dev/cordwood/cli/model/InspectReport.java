package dev.cordwood.cli.model;

import dev.cordwood.data.model.ModelFacts;
import dev.cordwood.data.support.Decimals;
import dev.cordwood.data.support.Printable;
import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.support.JsonText;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// Writes [ModelFacts] for people or for programs.
final class InspectReport {
  private static final int MAX_LISTED_FEATURES = 100;

  private InspectReport() {}

  static String text(Forest forest) {
    StringBuilder text = new StringBuilder();
    ModelFacts.of(forest)
        .forEach(
            (key, value) -> {
              if (key.equals("steps") && value instanceof List<?> steps) {
                for (int i = 0; i < steps.size(); i++) {
                  text.append(String.format("%-15s%s\n", i == 0 ? key : "", step(steps.get(i))));
                }
              } else if (!List.of().equals(value)) {
                text.append(String.format("%-15s%s\n", words(key), describe(value, false)));
              }
            });
    List<Map<String, Object>> features =
        ModelFacts.features(forest).limit(MAX_LISTED_FEATURES).toList();
    int nameWidth =
        features.stream()
            .mapToInt(each -> describe(each.get("name"), false).length())
            .max()
            .orElse(0);
    text.append('\n').append(line(features.getFirst().keySet(), nameWidth));
    features.forEach(feature -> text.append(line(feature.values(), nameWidth)));
    if (forest.featureCount() > features.size()) {
      text.append("and ")
          .append(forest.featureCount() - features.size())
          .append(" more, which --json lists\n");
    }
    return text.toString();
  }

  static String json(Forest forest) {
    Map<String, Object> facts = ModelFacts.of(forest);
    facts.put("features", ModelFacts.features(forest).toList());
    return JsonText.of(facts) + "\n";
  }

  private static String step(Object facts) {
    Map<?, ?> step = (Map<?, ?>) facts;
    String count = describe(step.get("count"), false);
    return describe(step.get("step"), false)
        + (count.equals("1") ? "" : " (" + count + ")")
        + ": "
        + step.get("place");
  }

  private static String line(Collection<?> cells, int nameWidth) {
    StringBuilder line = new StringBuilder();
    for (Object cell : cells) {
      line.append(
          String.format(
              line.isEmpty() ? "%-" + Math.max(4, nameWidth) + "s" : "  %12s",
              describe(cell, false)));
    }
    return line.append('\n').toString();
  }

  private static String describe(@Nullable Object value, boolean nested) {
    return switch (value) {
      case Map<?, ?> fields ->
          fields.entrySet().stream()
              .map(
                  field ->
                      words(field.getKey().toString()) + " " + describe(field.getValue(), true))
              .collect(Collectors.joining(", ", nested ? "(" : "", nested ? ")" : ""));
      case List<?> items ->
          items.stream().map(item -> describe(item, true)).collect(Collectors.joining(", "));
      case Double real -> Decimals.brief(real);
      case null, default -> Printable.of(String.valueOf(value));
    };
  }

  private static String words(String key) {
    return key.replaceAll("([A-Z])", " $1").toLowerCase(Locale.ROOT);
  }
}
