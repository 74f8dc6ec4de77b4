package dev.cordwood.engine.exporter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Pairing;
import dev.cordwood.engine.model.TreeNodes;
import dev.cordwood.engine.model.WrapperSettings;
import dev.cordwood.kernels.layout.PackedForest;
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

  private final Model model;
  private final PackedForest forest;
  private final Features features;
  private final Objective objective;
  private final JsonGenerator json;

  private XgboostExporter(Model model, JsonGenerator json) {
    this.model = model;
    this.forest = model.packed();
    this.features = model.metadata().features();
    this.objective = model.metadata().objective();
    this.json = json;
  }

  /// Leaves the stream open.
  ///
  /// @throws IllegalArgumentException if XGBoost has no way to say what the model does
  public static void write(Model model, OutputStream out) throws IOException {
    JsonFactory factory =
        JsonFactory.builder()
            .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .build();
    try (JsonGenerator json = factory.createGenerator(ObjectWriteContext.empty(), out)) {
      new XgboostExporter(model, json).writeDocument();
    } catch (JacksonIOException failure) {
      throw failure.getCause();
    }
  }

  static IllegalArgumentException lacks(String what) {
    return new IllegalArgumentException(
        "the forest cannot be saved for XGBoost, which lacks " + what);
  }

  private void writeDocument() {
    if (!features.hashed().isEmpty() || model.counters().count() > 0) {
      throw lacks("CatBoost's hashed labels");
    }
    if (model.metadata().needsPipeline()) {
      throw lacks("a pipeline's steps outside the trees, and its rules for unseen labels");
    }
    if (!objective.aggregate().adds() || objective.pairing() != Pairing.NONE) {
      throw lacks("its way of combining trees");
    }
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
    int rounds = model.defaultRounds();
    int trees = forest.treesIn(rounds);
    BitSet started = new BitSet();
    BitSet categorical = new BitSet();
    json.writeArrayPropertyStart("trees");
    for (int tree = 0; tree < trees; tree++) {
      int output = forest.firstOutput(tree);
      float offset = started.get(output) ? 0 : (float) forest.baseMargin(output);
      started.set(output);
      new XgboostTreeWriter(new TreeNodes(forest, tree), offset, model.marginFactor())
          .write(json, tree, features.count(), categorical);
    }
    json.writeEndArray();
    if (started.cardinality() < forest.outputCount()) {
      throw lacks("outputs without a tree");
    }
    json.writeObjectPropertyStart("gbtree_model_param");
    json.writeStringProperty("num_parallel_tree", "1").writeStringProperty("num_trees", "" + trees);
    json.writeEndObject();
    XgboostTreeWriter.writeInts(
        json, "tree_info", IntStream.range(0, trees).map(forest::firstOutput));
    IntStream roundStarts =
        IntStream.rangeClosed(0, trees)
            .filter(
                tree -> tree == 0 || tree == trees || forest.round(tree) != forest.round(tree - 1));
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
    String outputs = "" + forest.outputCount();
    PlainObjective plain =
        switch (objective.link()) {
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
          default -> throw lacks("the link function of " + objective.name());
        };
    boolean classes = objective.link() == Link.SOFTMAX;
    json.writeObjectPropertyStart("learner_model_param");
    json.writeStringProperty(
        "base_score",
        Stream.generate(plain::baseScore)
            .limit(forest.outputCount())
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
