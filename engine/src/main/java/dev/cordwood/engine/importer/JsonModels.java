package dev.cordwood.engine.importer;

import dev.cordwood.engine.importer.catboost.CatboostJsonReader;
import dev.cordwood.engine.importer.lightgbm.LightgbmDump;
import dev.cordwood.engine.importer.ranklib.RanklibImporter;
import dev.cordwood.engine.importer.solr.SolrImporter;
import dev.cordwood.engine.importer.xgboost.XgboostDump;
import dev.cordwood.engine.importer.xgboost.XgboostImporter;
import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.json.JsonReader;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.util.List;

/// Tells the models that are JSON apart, by their keys.
final class JsonModels {
  private JsonModels() {}

  static Model read(InputStream in) throws IOException {
    Json document = JsonReader.read(in, XgboostImporter::isModelKey, LightgbmDump.LABELS::equals);
    if (document.has("learner")) {
      // The commonest format loads none of the other readers.
      return XgboostImporter.read(document);
    }
    if (document.has("features_info")) {
      return CatboostJsonReader.read(document);
    }
    if (LightgbmDump.recognizes(document)) {
      return LightgbmDump.read(document);
    }
    if (XgboostDump.recognizes(document)) {
      return XgboostDump.read(document);
    }
    if (SolrImporter.recognizes(document)) {
      return SolrImporter.read(document);
    }
    // What is fetched from a search engine's index has one more layer than what is uploaded.
    Json stored = document.has("_source") ? document.get("_source") : document;
    if (stored.has("model") && stored.get("model").has("model")) {
      return readUpload(stored.get("model"));
    }
    return XgboostImporter.read(document);
  }

  /// The wrapper of the learning-to-rank plugin of Elasticsearch and OpenSearch.
  private static Model readUpload(Json upload) throws IOException {
    Json model = upload.get("model");
    if (model.find("feature_normalizers").filter(all -> !all.fields().isEmpty()).isPresent()) {
      throw Refusal.unsupported("feature_normalizers are not supported");
    }
    List<String> names =
        upload.find("feature_set").stream()
            .flatMap(set -> set.get("features").items().stream())
            .map(feature -> feature.get("name").text())
            .toList();
    String type = model.get("type").text();
    Json definition = model.get("definition");
    return switch (type) {
      case "model/xgboost+json" ->
          XgboostDump.readDefinition(
              definition.isText() ? JsonReader.parse(definition.text()) : definition, names);
      case "model/ranklib" -> RanklibImporter.read(new StringReader(definition.text()), names);
      default ->
          throw Refusal.unsupported(
              "the type %s is not supported; model/xgboost+json and model/ranklib are"
                  .formatted(Refusal.quote(type)));
    };
  }
}
