package dev.cordwood.engine.cord;

import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.json.JsonReader;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.Interval;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Pairing;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.model.Task;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.Precision;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/// The metadata section. Keys that the reader does not know are ignored.
final class MetadataJson {
  private MetadataJson() {}

  static byte[] write(Metadata metadata) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json =
        new JsonFactory().createGenerator(ObjectWriteContext.empty(), bytes)) {
      json.writeStartObject();
      json.writeStringProperty("source", metadata.source());
      FeaturesJson.write(json, metadata);

      Objective objective = metadata.objective();
      json.writeObjectPropertyStart("objective");
      json.writeStringProperty("name", objective.name());
      json.writeStringProperty("task", objective.task().name());
      json.writeStringProperty("link", objective.link().name());
      json.writeNumberProperty("scale", objective.scale());
      json.writeStringProperty("aggregate", objective.aggregate().name());
      json.writeStringProperty("pairing", objective.pairing().name());
      json.writeNumberProperty("threshold", objective.threshold());
      writeTexts(json, "classes", objective.classes());
      json.writeEndObject();

      json.writeObjectPropertyStart("arithmetic");
      json.writeStringProperty("inputs", metadata.arithmetic().inputs().name());
      json.writeStringProperty("sums", metadata.arithmetic().sums().name());
      json.writeStringProperty("categories", metadata.arithmetic().categories().name());
      json.writeEndObject();

      json.writeArrayPropertyStart("baseMargins");
      metadata.baseMargins().forEach(margin -> json.writeNumber(margin.doubleValue()));
      json.writeEndArray();
      json.writeNumberProperty("bestRounds", metadata.bestRounds());
      metadata.interval().ifPresent(interval -> writeInterval(json, interval));
      json.writeObjectPropertyStart("attributes");
      metadata.attributes().forEach(json::writeStringProperty);
      json.writeEndObject();
      json.writeEndObject();
    }
    return bytes.toByteArray();
  }

  static Metadata read(byte[] bytes) throws IOException {
    Json json = JsonReader.read(new ByteArrayInputStream(bytes), _ -> false);
    Json objective = json.get("objective");
    Json arithmetic = json.get("arithmetic");
    Map<String, String> attributes = new HashMap<>();
    json.get("attributes").fields().forEach((key, value) -> attributes.put(key, value.text()));
    return new Metadata(
        json.get("source").text(),
        FeaturesJson.read(json.get("features"), attributes),
        new Objective(
            objective.get("name").text(),
            constant(Task.class, objective.get("task")),
            constant(Link.class, objective.get("link")),
            objective.get("scale").number(),
            constant(Aggregate.class, objective.get("aggregate")),
            constant(Pairing.class, objective.get("pairing")),
            objective.get("threshold").number(),
            objective.get("classes").texts()),
        new Arithmetic(
            constant(Precision.class, arithmetic.get("inputs")),
            constant(Precision.class, arithmetic.get("sums")),
            constant(CategoryRule.class, arithmetic.get("categories"))),
        json.get("baseMargins").items().stream().map(Json::number).toList(),
        json.get("bestRounds").integer(),
        attributes,
        json.find("interval")
            .map(
                each ->
                    new Interval(each.get("coverage").number(), each.get("halfWidth").number())));
  }

  private static void writeInterval(JsonGenerator json, Interval interval) {
    json.writeObjectPropertyStart("interval");
    json.writeNumberProperty("coverage", interval.coverage());
    json.writeNumberProperty("halfWidth", interval.halfWidth());
    json.writeEndObject();
  }

  static void writeTexts(JsonGenerator json, String key, List<String> texts) {
    json.writeArrayPropertyStart(key);
    texts.forEach(json::writeString);
    json.writeEndArray();
  }

  private static <E extends Enum<E>> E constant(Class<E> type, Json name) {
    try {
      return Enum.valueOf(type, name.text());
    } catch (IllegalArgumentException _) {
      throw Refusal.tooNew(
          "it uses "
              + Refusal.quote(name.text())
              + ", which this Cordwood lacks; upgrade Cordwood");
    }
  }
}
