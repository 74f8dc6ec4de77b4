package dev.cordwood.engine.importer.mlflow;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelException;
import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.json.JsonReader;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/// What the file `MLmodel` says of the model in its folder.
///
/// @param path of the model, within the folder
/// @param isSpark whether that is the folder of a Spark ML pipeline, rather than a file
/// @param inputNames the columns of its signature, or none
public record MlModel(String path, boolean isSpark, List<String> inputNames) {
  public static final String FILE = "MLmodel";

  private static final String SPARK = "spark";
  private static final List<String> FLAVOURS =
      List.of("xgboost", "lightgbm", "catboost", "onnx", SPARK);

  /// Leaves the stream open.
  public static MlModel read(InputStream in) throws IOException {
    try {
      byte[] content = in.readNBytes(Limits.MAX_DESCRIPTION_BYTES + 1);
      Limits.check(content.length, Limits.MAX_DESCRIPTION_BYTES, "or more bytes");
      return parse(Yaml.of(new String(content, UTF_8)).fields());
    } catch (Refusal refusal) {
      throw refusal.in(FILE);
    }
  }

  /// As [#read(InputStream)], for the Spark connector. `name` stands for the folder in messages.
  ///
  /// @throws ModelException if the description is damaged, or has no flavour that is read
  public static MlModel read(InputStream in, String name) throws IOException {
    try {
      return read(in);
    } catch (Refusal refusal) {
      throw ForestAccess.exceptionOf(refusal, name);
    }
  }

  /// As [#name(Model)].
  public Forest name(Forest forest) {
    return lendsNamesTo(forest.featureNames(), forest.featureCount())
        ? forest.withFeatureNames(inputNames)
        : forest;
  }

  /// The model with the signature's names, if it has none of its own and they fit.
  public Model name(Model model) {
    Features features = model.metadata().features();
    return lendsNamesTo(features.names(), features.count())
        ? model.describedBy(model.metadata().withFeatures(features.withNames(inputNames)))
        : model;
  }

  /// A signature also covers the columns before a preprocessing step, which are not the features.
  private boolean lendsNamesTo(List<String> own, int featureCount) {
    return own.isEmpty()
        && !isSpark
        && inputNames.size() == featureCount
        && Set.copyOf(inputNames).size() == featureCount;
  }

  private static MlModel parse(Map<String, Yaml> document) {
    Map<String, Yaml> flavours = required(document, "flavors").fields();
    String flavour =
        FLAVOURS.stream()
            .filter(flavours::containsKey)
            .findFirst()
            .orElseThrow(() -> noFlavourAmong(flavours.keySet()));
    boolean isSpark = flavour.equals(SPARK);
    Map<String, Yaml> settings = required(flavours, flavour).fields();
    String path = required(settings, isSpark ? "model_data" : "data").text();
    if (path.matches("(?s).*\\.(pkl|pickle|skops)")) {
      throw Refusal.unsupported(
          ("its model %s is a Python object, which is never opened; in Python, load it and log its"
                  + " booster instead, such as LightGBM's model.booster_")
              .formatted(Refusal.quote(path)));
    }
    if (path.isEmpty()
        || path.matches("(?s)[/\\\\].*|.*[:\\p{Cc}].*")
        || List.of(path.split("[/\\\\]", -1)).contains("..")) {
      throw leadsOutside(path);
    }
    return new MlModel(path, isSpark, inputNames(document));
  }

  public static Refusal leadsOutside(String path) {
    return Refusal.damaged("the path " + Refusal.quote(path) + " does not lie within its folder");
  }

  private static Refusal noFlavourAmong(Set<String> flavours) {
    if (flavours.contains("sklearn")) {
      return Refusal.unsupported(
          "its scikit-learn model is a pickle, which is never opened; in Python, load it, convert"
              + " it with skl2onnx and log that with mlflow.onnx");
    }
    return Refusal.unsupported(
        "it has the flavours %s, and needs one of %s; a Python model is never opened"
            .formatted(Refusal.quote(String.join(", ", flavours)), String.join(", ", FLAVOURS)));
  }

  /// A signature of tensors names whole arrays, and not their columns.
  private static List<String> inputNames(Map<String, Yaml> document) {
    List<Json> columns =
        Optional.ofNullable(document.get("signature"))
            .map(signature -> signature.fields().get("inputs"))
            .map(Yaml::text)
            .filter(json -> json.startsWith("["))
            .map(json -> JsonReader.parse(json).items())
            .orElse(List.of());
    return columns.stream().allMatch(MlModel::isNamedColumn)
        ? columns.stream().map(column -> column.get("name").text()).toList()
        : List.of();
  }

  private static boolean isNamedColumn(Json input) {
    return !input.has("tensor-spec")
        && input.has("name")
        && input.get("name").isText()
        && !input.get("name").text().isEmpty();
  }

  private static Yaml required(Map<String, Yaml> fields, String key) {
    Yaml value = fields.get(key);
    if (value == null) {
      throw Refusal.damaged(key + " is missing");
    }
    return value;
  }
}
