package dev.cordwood.cli;

import dev.cordwood.engine.Forest;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/// Writes [ModelFacts] for people or for programs.
final class InspectReport {
  private static final int MAX_LISTED_FEATURES = 100;

  private InspectReport() {}

  static String text(Forest forest) {
    StringBuilder text = new StringBuilder();
    ModelFacts.of(forest)
        .forEach(
            (key, value) -> {
              if (!List.of().equals(value)) {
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
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(ObjectWriteContext.empty(), text)) {
      write(facts, json);
    }
    return text + "\n";
  }

  /// Up to five significant digits, without an exponent.
  static String number(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(5)).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  private static void write(Object value, JsonGenerator json) {
    switch (value) {
      case Map<?, ?> fields -> {
        json.writeStartObject();
        fields.forEach((key, field) -> write(field, json.writeName(key.toString())));
        json.writeEndObject();
      }
      case List<?> items -> {
        json.writeStartArray();
        items.forEach(item -> write(item, json));
        json.writeEndArray();
      }
      case Double real -> json.writeNumber(real.doubleValue());
      case Number whole -> json.writeNumber(whole.longValue());
      default -> json.writeString(value.toString());
    }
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
      case Double real -> number(real);
      case null, default -> Streams.printable(String.valueOf(value));
    };
  }

  private static String words(String key) {
    return key.replaceAll("([A-Z])", " $1").toLowerCase(Locale.ROOT);
  }
}
