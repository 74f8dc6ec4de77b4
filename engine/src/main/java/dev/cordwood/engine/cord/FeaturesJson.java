package dev.cordwood.engine.cord;

import static dev.cordwood.engine.cord.MetadataJson.writeTexts;

import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.labels.LabelLists;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.FormatNames;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.WrapperSettings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import tools.jackson.core.JsonGenerator;

/// The `features` of the metadata section.
final class FeaturesJson {
  private FeaturesJson() {}

  static void write(JsonGenerator json, Metadata metadata) {
    Features features = metadata.features();
    json.writeObjectPropertyStart("features");
    json.writeNumberProperty("count", features.count());
    writeTexts(json, "names", features.names());
    json.writeArrayPropertyStart("categories");
    features
        .categories()
        .forEach(
            (column, labels) -> {
              json.writeStartObject();
              json.writeNumberProperty("column", column.intValue());
              writeTexts(json, "labels", labels);
              json.writeEndObject();
            });
    json.writeEndArray();
    json.writeStringProperty("labelProblem", features.labelProblem());
    json.writeBooleanProperty("absentIsZero", features.absentIsZero());
    writeColumns(json, "hashed", features.hashed());
    if (!features.unseenApart().isEmpty()) {
      writeColumns(json, "unseenApart", features.unseenApart());
    }
    if (!features.formats().isEmpty()) {
      writeFormats(json, features.formats());
    }
    if (!features.labelLists().isEmpty()) {
      writeLabelLists(json, features.labelLists());
    }
    // NaN is written only to overrule the attribute.
    if (features.hasMarker() || !Double.isNaN(WrapperSettings.missing(metadata.attributes()))) {
      json.writeNumberProperty("missing", features.missing());
    }
    json.writeEndObject();
  }

  /// Version 1 has no `missing`, but kept the attribute in which XGBoost stores it.
  static Features read(Json json, Map<String, String> attributes) {
    Map<Integer, List<String>> categories = new HashMap<>();
    for (Json entry : json.get("categories").items()) {
      categories.put(entry.get("column").integer(), entry.get("labels").texts());
    }
    return new Features(
        json.get("count").integer(),
        json.get("names").texts(),
        categories,
        json.get("labelProblem").text(),
        json.get("absentIsZero").truth(),
        readColumns(json.get("hashed")),
        json.find("labelLists").map(FeaturesJson::readLabelLists).orElse(LabelLists.NONE),
        json.find("missing").map(Json::number).orElseGet(() -> WrapperSettings.missing(attributes)),
        json.find("unseenApart").map(FeaturesJson::readColumns).orElse(Set.of()),
        json.find("formats").map(FeaturesJson::readFormats).orElse(Map.of()));
  }

  private static void writeFormats(JsonGenerator json, Map<Integer, ValueFormat> formats) {
    json.writeArrayPropertyStart("formats");
    formats.forEach(
        (column, format) -> {
          json.writeStartObject();
          json.writeNumberProperty("column", column.intValue());
          json.writeStringProperty("format", FormatNames.of(format));
          if (!format.unit().isEmpty()) {
            json.writeStringProperty("unit", format.unit());
          }
          json.writeEndObject();
        });
    json.writeEndArray();
  }

  private static Map<Integer, ValueFormat> readFormats(Json json) {
    Map<Integer, ValueFormat> formats = new HashMap<>();
    for (Json entry : json.items()) {
      formats.put(
          entry.get("column").integer(),
          FormatNames.parse(entry.get("format").text(), entry.find("unit").map(Json::text)));
    }
    return formats;
  }

  private static void writeColumns(JsonGenerator json, String key, Set<Integer> columns) {
    json.writeArrayPropertyStart(key);
    columns.forEach(column -> json.writeNumber(column.intValue()));
    json.writeEndArray();
  }

  private static Set<Integer> readColumns(Json json) {
    return json.items().stream().map(Json::integer).collect(Collectors.toSet());
  }

  private static void writeLabelLists(JsonGenerator json, LabelLists lists) {
    json.writeObjectPropertyStart("labelLists").writeArrayPropertyStart("lists");
    for (List<String> labels : lists.lists()) {
      json.writeArray(labels.toArray(String[]::new), 0, labels.size());
    }
    json.writeEndArray().writeArrayPropertyStart("candidates");
    for (LabelLists.Candidate candidate : lists.candidates()) {
      json.writeStartObject();
      json.writeNumberProperty("column", candidate.column());
      json.writeBooleanProperty("categorical", candidate.categorical());
      json.writeNumberProperty("lowest", candidate.lowest());
      json.writeNumberProperty("highest", candidate.highest());
      json.writeEndObject();
    }
    json.writeEndArray().writeEndObject();
  }

  private static LabelLists readLabelLists(Json json) {
    return new LabelLists(
        json.get("lists").items().stream().map(Json::texts).toList(),
        json.get("candidates").items().stream()
            .map(
                each ->
                    new LabelLists.Candidate(
                        each.get("column").integer(),
                        each.get("categorical").truth(),
                        each.get("lowest").integer(),
                        each.get("highest").integer()))
            .toList());
  }
}
