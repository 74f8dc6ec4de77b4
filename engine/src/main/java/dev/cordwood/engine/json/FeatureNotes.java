package dev.cordwood.engine.json;

import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.FormatNames;
import dev.cordwood.engine.model.Refusal;
import java.io.StringWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/// What a matrix does not say of its columns, as JSON for the metadata of an exported ONNX model.
/// With it, Cordwood reads the same tables with the export as with the original.
public final class FeatureNotes {
  public static final String KEY = "cordwood_features";

  private FeatureNotes() {}

  /// Labels, formats and units are listed by the position of their feature.
  public static String of(Features features) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(ObjectWriteContext.empty(), text)) {
      json.writeStartObject();
      writeTexts(json, "names", features.names());
      json.writeObjectPropertyStart("labels");
      features.categories().forEach((column, labels) -> writeTexts(json, "" + column, labels));
      json.writeEndObject().writeObjectPropertyStart("formats");
      features
          .formats()
          .forEach(
              (column, format) -> json.writeStringProperty("" + column, FormatNames.of(format)));
      json.writeEndObject().writeObjectPropertyStart("units");
      features.formats().entrySet().stream()
          .filter(entry -> !entry.getValue().unit().isEmpty())
          .forEach(entry -> json.writeStringProperty("" + entry.getKey(), entry.getValue().unit()));
      json.writeEndObject().writeArrayPropertyStart("unseenApart");
      features.unseenApart().forEach(column -> json.writeNumber(column.intValue()));
      json.writeEndArray().writeBooleanProperty("absentIsZero", features.absentIsZero());
      json.writeEndObject();
    }
    return text.toString();
  }

  /// The features that a graph shows, with what the notes add. Labels in the graph itself win.
  public static Features addTo(Features shown, String notes) {
    Json json = JsonReader.parse(notes);
    Map<Integer, List<String>> labels = new HashMap<>();
    json.get("labels").fields().forEach((key, list) -> labels.put(column(key), list.texts()));
    Set<Integer> unseenApart =
        json.get("unseenApart").items().stream().map(Json::integer).collect(Collectors.toSet());
    Map<Integer, ValueFormat> formats = new HashMap<>();
    json.get("formats")
        .fields()
        .forEach(
            (key, name) ->
                formats.put(
                    column(key),
                    FormatNames.parse(
                        name.text(),
                        json.find("units").flatMap(units -> units.find(key)).map(Json::text))));
    boolean hasOwn = !shown.categories().isEmpty();
    return new Features(
        shown.count(),
        shown.names().isEmpty() ? json.get("names").texts() : shown.names(),
        hasOwn ? shown.categories() : labels,
        shown.labelProblem(),
        json.get("absentIsZero").truth(),
        shown.hashed(),
        shown.labelLists(),
        shown.missing(),
        hasOwn ? shown.unseenApart() : unseenApart,
        formats);
  }

  private static int column(String key) {
    if (!key.matches("\\d{1,9}")) {
      throw Refusal.damaged("it describes the feature " + Refusal.quote(key));
    }
    return Integer.parseInt(key);
  }

  private static void writeTexts(JsonGenerator json, String name, List<String> texts) {
    json.writeName(name).writeArray(texts.toArray(String[]::new), 0, texts.size());
  }
}
