package dev.cordwood.engine.cord;

import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.json.JsonReader;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Pairing;
import dev.cordwood.engine.model.Stages;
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
      json.writeStringProperty("task", CordNames.of(objective.decision()));
      json.writeStringProperty("link", CordNames.of(objective.link()));
      json.writeNumberProperty("scale", objective.scale());
      json.writeStringProperty("aggregate", CordNames.of(objective.aggregate()));
      json.writeStringProperty("pairing", CordNames.of(objective.pairing()));
      json.writeNumberProperty("threshold", objective.threshold());
      writeTexts(json, "classes", objective.classes());
      json.writeEndObject();

      json.writeObjectPropertyStart("arithmetic");
      json.writeStringProperty("inputs", CordNames.of(metadata.arithmetic().inputs()));
      json.writeStringProperty("sums", CordNames.of(metadata.arithmetic().sums()));
      json.writeStringProperty("categories", CordNames.of(metadata.arithmetic().categories()));
      json.writeEndObject();

      json.writeArrayPropertyStart("baseMargins");
      metadata.baseMargins().forEach(margin -> json.writeNumber(margin.doubleValue()));
      json.writeEndArray();
      json.writeNumberProperty("bestRounds", metadata.bestRounds());
      metadata.interval().ifPresent(interval -> IntervalJson.write(json, interval));
      if (!metadata.stages().equals(Stages.NONE)) {
        StagesJson.write(json, metadata.stages());
      }
      json.writeObjectPropertyStart("attributes");
      metadata.attributes().forEach(json::writeStringProperty);
      json.writeEndObject();
      json.writeEndObject();
    }
    return bytes.toByteArray();
  }

  static Metadata read(byte[] bytes) throws IOException {
    Json json = JsonReader.read(new ByteArrayInputStream(bytes), unused -> false);
    Json objective = json.get("objective");
    Json arithmetic = json.get("arithmetic");
    Map<String, String> attributes = new HashMap<>();
    json.get("attributes").fields().forEach((key, value) -> attributes.put(key, value.text()));
    return new Metadata(
        json.get("source").text(),
        FeaturesJson.read(json.get("features"), attributes),
        new Objective(
            objective.get("name").text(),
            CordNames.parse(DecisionRule.values(), CordNames::of, objective.get("task")),
            CordNames.parse(Link.values(), CordNames::of, objective.get("link")),
            objective.get("scale").number(),
            CordNames.parse(Aggregate.values(), CordNames::of, objective.get("aggregate")),
            CordNames.parse(Pairing.values(), CordNames::of, objective.get("pairing")),
            objective.get("threshold").number(),
            objective.get("classes").texts()),
        new Arithmetic(
            CordNames.parse(Precision.values(), CordNames::of, arithmetic.get("inputs")),
            CordNames.parse(Precision.values(), CordNames::of, arithmetic.get("sums")),
            CordNames.parse(CategoryRule.values(), CordNames::of, arithmetic.get("categories"))),
        json.get("baseMargins").items().stream().map(Json::number).toList(),
        json.get("bestRounds").integer(),
        attributes,
        json.find("interval").map(IntervalJson::read),
        json.find("pipeline").map(StagesJson::read).orElse(Stages.NONE));
  }

  static void writeTexts(JsonGenerator json, String key, List<String> texts) {
    json.writeArrayPropertyStart(key);
    texts.forEach(json::writeString);
    json.writeEndArray();
  }
}
