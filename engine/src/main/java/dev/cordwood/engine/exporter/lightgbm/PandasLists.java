package dev.cordwood.engine.exporter.lightgbm;

import dev.cordwood.engine.model.Features;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonWriteFeature;

/// The JSON of `pandas_categorical`, by which LightGBM's Python package codes a data frame's
/// labels.
///
/// A model keeps labels as text, and to pandas the text `7` is not the number 7. So each list gets
/// the type that pandas would read its column as: numbers, truth values, or else text.
final class PandasLists {
  private static final Pattern NUMBER =
      Pattern.compile("-?(0|[1-9]\\d{0,39})(\\.\\d{1,40})?([eE][+-]?\\d{1,2})?");
  private static final Pattern TRUTH = Pattern.compile("(?i)true|false");

  private PandasLists() {}

  static String of(Features features) {
    // LightGBM needs no owners for the lists, so those that have none pass through.
    Collection<List<String>> lists =
        features.labelLists().isEmpty()
            ? features.categories().values()
            : features.labelLists().lists();
    if (lists.isEmpty()) {
      return "null";
    }
    StringWriter text = new StringWriter();
    JsonFactory factory = JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();
    try (JsonGenerator json = factory.createGenerator(ObjectWriteContext.empty(), text)) {
      json.writeStartArray();
      lists.forEach(labels -> write(labels, json));
      json.writeEndArray();
    }
    return text.toString();
  }

  private static void write(List<String> labels, JsonGenerator json) {
    json.writeStartArray();
    if (areDistinct(labels, NUMBER, label -> new BigDecimal(label).stripTrailingZeros())) {
      labels.forEach(json::writeNumber);
    } else if (areDistinct(labels, TRUTH, Boolean::parseBoolean)) {
      labels.forEach(label -> json.writeBoolean(Boolean.parseBoolean(label)));
    } else {
      labels.forEach(json::writeString);
    }
    json.writeEndArray();
  }

  private static boolean areDistinct(
      List<String> labels, Pattern form, Function<String, Object> value) {
    return labels.stream().allMatch(form.asMatchPredicate())
        && labels.stream().map(value).distinct().count() == labels.size();
  }
}
