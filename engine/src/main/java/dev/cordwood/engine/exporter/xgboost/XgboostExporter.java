package dev.cordwood.engine.exporter.xgboost;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.exporter.AdditiveForest;
import dev.cordwood.engine.exporter.AdditiveForest.Slot;
import dev.cordwood.engine.exporter.Export;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.WrapperSettings;
import dev.cordwood.kernels.layout.CategoryRule;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonWriteFeature;

/// Writes a model's default rounds as XGBoost JSON.
///
/// XGBoost stores its starting margin after the link, which cannot be undone exactly. So the file
/// starts from 0, and each output's first tree carries the base margin: the same float32 sum.
public final class XgboostExporter {
  private static final int[] VERSION = {3, 1, 0};

  private final Export export;
  private final AdditiveForest forest;
  private final Features features;
  private final JsonGenerator json;

  private XgboostExporter(Export export, JsonGenerator json) {
    this.export = export;
    this.forest = new AdditiveForest(export);
    this.features = export.features;
    this.json = json;
  }

  /// Leaves the stream open.
  ///
  /// @throws IllegalArgumentException if XGBoost has no way to say what the model does
  public static Export write(Model model, OutputStream out) throws IOException {
    Export export = new Export(model, "XGBoost");
    JsonFactory factory =
        JsonFactory.builder()
            .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .build();
    try (JsonGenerator json = factory.createGenerator(ObjectWriteContext.empty(), out)) {
      XgboostExporter exporter = new XgboostExporter(export, json);
      exporter.writeDocument();
      exporter.warnOfInputs();
      return export;
    } catch (JacksonIOException failure) {
      throw failure.getCause();
    }
  }

  private void warnOfInputs() {
    export.warnOf(
        export.featuresOf(export::needsFloat64),
        "rounds its input to float32, so a float64 value close to a threshold of %s may take the other branch there");
    forest.warnOfAbsentEntries(false);
    export.warnOfCodes(CategoryRule.TRUNCATE_IN_RANGE);
    export.warnOfOpenLabels();
  }

  private void writeDocument() {
    json.writeStartObject().writeObjectPropertyStart("learner");
    json.writeObjectPropertyStart("attributes");
    if (features.hasMarker()) {
      json.writeStringProperty(WrapperSettings.ATTRIBUTE, WrapperSettings.of(features.missing()));
    }
    json.writeEndObject();
    json.writeArrayPropertyStart("feature_names");
    features.names().forEach(json::writeString);
    json.writeEndArray();
    json.writeObjectPropertyStart("gradient_booster").writeStringProperty("name", "gbtree");
    json.writeObjectPropertyStart("model");
    BitSet categorical = writeTrees();
    writeLabels();
    json.writeEndObject().writeEndObject();
    features.categories().keySet().forEach(categorical::set);
    json.writeArrayPropertyStart("feature_types");
    for (int feature = 0; feature < features.count() && !categorical.isEmpty(); feature++) {
      json.writeString(categorical.get(feature) ? "c" : "float");
    }
    json.writeEndArray();
    writeObjective();
    json.writeEndObject();
    XgboostTreeWriter.writeInts(json, "version", Arrays.stream(VERSION));
    json.writeEndObject();
  }

  /// Returns the features that are split by category.
  private BitSet writeTrees() {
    List<Slot> slots = forest.slots();
    int trees = slots.size();
    BitSet categorical = new BitSet();
    json.writeArrayPropertyStart("trees");
    for (int tree = 0; tree < trees; tree++) {
      new XgboostTreeWriter(export, forest, forest.tree(slots.get(tree), 1))
          .write(json, tree, features.count(), categorical);
    }
    json.writeEndArray();
    json.writeObjectPropertyStart("gbtree_model_param");
    json.writeStringProperty("num_parallel_tree", "1").writeStringProperty("num_trees", "" + trees);
    json.writeEndObject();
    XgboostTreeWriter.writeInts(json, "tree_info", slots.stream().mapToInt(Slot::output));
    IntStream roundStarts =
        IntStream.rangeClosed(0, trees)
            .filter(
                tree ->
                    tree == 0
                        || tree == trees
                        || slots.get(tree).round() != slots.get(tree - 1).round());
    XgboostTreeWriter.writeInts(json, "iteration_indptr", roundStarts);
    return categorical;
  }

  /// With these, XGBoost turns a data frame's labels into the codes that the trees know.
  private void writeLabels() {
    IntStream.Builder segments = IntStream.builder();
    IntStream.Builder sorted = IntStream.builder();
    json.writeObjectPropertyStart("cats").writeArrayPropertyStart("enc");
    int columns = features.categories().isEmpty() ? 0 : features.count();
    for (int feature = 0, total = 0; feature < columns; feature++) {
      List<byte[]> labels =
          features.categories().getOrDefault(feature, List.of()).stream()
              .map(label -> label.getBytes(UTF_8))
              .toList();
      writeTexts(labels);
      IntStream.range(0, labels.size())
          .boxed()
          .sorted(Comparator.comparing(labels::get, Arrays::compare))
          .forEach(sorted::add);
      total += labels.size();
      (feature == 0 ? segments.add(0) : segments).add(total);
    }
    json.writeEndArray();
    XgboostTreeWriter.writeInts(json, "feature_segments", segments.build());
    XgboostTreeWriter.writeInts(json, "sorted_idx", sorted.build());
    json.writeEndObject();
  }

  private void writeTexts(List<byte[]> texts) {
    int[] offsets = new int[texts.isEmpty() ? 0 : texts.size() + 1];
    for (int i = 0; i < texts.size(); i++) {
      offsets[i + 1] = offsets[i] + texts.get(i).length;
    }
    json.writeStartObject();
    XgboostTreeWriter.writeInts(json, "offsets", Arrays.stream(offsets));
    XgboostTreeWriter.writeInts(
        json,
        "values",
        texts.stream().flatMapToInt(text -> IntStream.range(0, text.length).map(i -> text[i])));
    json.writeEndObject();
  }

  private void writeObjective() {
    // Each is XGBoost's plainest objective with that link, and its prediction for a margin of 0.
    record PlainObjective(
        String name, String baseScore, String settings, String key, String value) {}
    String outputs = "" + export.forest.outputCount();
    Link link = forest.link();
    PlainObjective plain =
        switch (link) {
          case IDENTITY ->
              new PlainObjective(
                  "reg:squarederror", "0", "reg_loss_param", "scale_pos_weight", "1");
          case SIGMOID ->
              new PlainObjective(
                  "binary:logistic", "0.5", "reg_loss_param", "scale_pos_weight", "1");
          case EXP ->
              new PlainObjective(
                  "count:poisson", "1", "poisson_regression_param", "max_delta_step", "0.7");
          case SOFTMAX ->
              new PlainObjective(
                  "multi:softprob", "0", "softmax_multiclass_param", "num_class", outputs);
          case ARGMAX ->
              new PlainObjective(
                  "multi:softmax", "0", "softmax_multiclass_param", "num_class", outputs);
          case STEP ->
              new PlainObjective("binary:hinge", "0", "reg_loss_param", "scale_pos_weight", "1");
          default -> throw export.lacks("the link function of " + export.objective.name());
        };
    boolean classes = link == Link.SOFTMAX || link == Link.ARGMAX;
    json.writeObjectPropertyStart("learner_model_param");
    json.writeStringProperty(
        "base_score",
        Stream.generate(plain::baseScore)
            .limit(export.forest.outputCount())
            .collect(Collectors.joining(",", "[", "]")));
    json.writeStringProperty("boost_from_average", "0");
    json.writeStringProperty("num_class", classes ? outputs : "0");
    json.writeStringProperty("num_feature", "" + features.count());
    json.writeStringProperty("num_target", classes ? "1" : outputs);
    json.writeEndObject();
    json.writeObjectPropertyStart("objective").writeStringProperty("name", plain.name());
    json.writeObjectPropertyStart(plain.settings()).writeStringProperty(plain.key(), plain.value());
    json.writeEndObject().writeEndObject();
  }
}
