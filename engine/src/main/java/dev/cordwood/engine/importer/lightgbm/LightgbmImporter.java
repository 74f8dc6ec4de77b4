package dev.cordwood.engine.importer.lightgbm;

import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.json.JsonReader;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.Precision;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/// Reads LightGBM's text models, versions v2 to v4.
public final class LightgbmImporter {
  private static final String TREE = "Tree=";
  private static final String END_OF_TREES = "end of trees";
  private static final String END_OF_PARAMETERS = "end of parameters";
  private static final String LABELS = "pandas_categorical:";
  private static final String DECLARED_CATEGORICAL = "[categorical_feature: ";

  static final Arithmetic ARITHMETIC =
      new Arithmetic(Precision.FLOAT64, Precision.FLOAT64, CategoryRule.TRUNCATE);

  private final Block header = new Block();
  private final List<LightgbmTree> trees = new ArrayList<>();
  private final BitSet declaredCategorical = new BitSet();
  private List<List<String>> labelLists = List.of();

  private LightgbmImporter() {}

  public static Model read(BufferedReader lines) throws IOException {
    LightgbmImporter importer = new LightgbmImporter();
    importer.readTrees(lines);
    importer.readTail(lines);
    return importer.build();
  }

  private void readTrees(BufferedReader lines) throws IOException {
    Block block = header;
    while (true) {
      String line = lines.readLine();
      if (line == null) {
        throw Refusal.damaged("it is cut short after " + trees.size() + " trees");
      }
      // In early files the trees run straight into the importances.
      boolean ended = line.equals(END_OF_TREES) || line.equals("feature importances:");
      if (ended || line.startsWith(TREE)) {
        if (!block.equals(header)) {
          addTree(block);
        }
        if (ended) {
          return;
        }
        block = new Block();
      } else if (!line.isEmpty()) {
        block.addLine(line);
      }
    }
  }

  private void addTree(Block block) {
    try {
      trees.add(new LightgbmTree(block));
    } catch (Refusal refusal) {
      throw refusal.in("tree " + trees.size());
    }
  }

  private void readTail(BufferedReader lines) throws IOException {
    String last = "";
    boolean inParameters = false;
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      last = line.isBlank() ? last : line;
      if (line.equals("parameters:") || line.equals(END_OF_PARAMETERS)) {
        inParameters = line.equals("parameters:");
      } else if (line.startsWith(LABELS)) {
        Json lists = JsonReader.parseAsText(line.substring(LABELS.length()));
        labelLists = lists.isText() ? List.of() : lists.items().stream().map(Json::texts).toList();
      } else if (line.startsWith(DECLARED_CATEGORICAL) && !line.contains("name:")) {
        Pattern.compile("\\b\\d{1,7}\\b")
            .matcher(line)
            .results()
            .forEach(column -> declaredCategorical.set(Integer.parseInt(column.group())));
      }
    }
    // The labels come last, and without them labels would be taken for codes. From v3 on,
    // parameters
    // follow the importances.
    boolean endsWell =
        last.isEmpty()
            || last.equals(END_OF_PARAMETERS)
            || last.startsWith(LABELS)
            || (last.matches("feature.importances:|.*=\\d+")
                && (header.text("version").equals("v2")
                    || trees.stream().noneMatch(LightgbmTree::hasCategories)));
    if (inParameters || !endsWell) {
      throw Refusal.damaged("it is cut short after its trees");
    }
  }

  private Model build() {
    String version = header.text("version");
    if (!version.matches("v[234]")) {
      throw Refusal.unsupported(
          "LightGBM text version " + Refusal.quote(version) + " is not supported; v2 to v4 are");
    }
    if (header.has("tree_sizes") && header.words("tree_sizes").size() != trees.size()) {
      throw Refusal.damaged(
          "it declares " + header.words("tree_sizes").size() + " trees and holds " + trees.size());
    }
    int outputs =
        Limits.check(
            header.integer("num_tree_per_iteration", header.integer("num_class")),
            Limits.MAX_OUTPUTS,
            "outputs");
    ForestBuilder builder =
        new ForestBuilder(
            new Metadata(
                "LightGBM text " + version,
                features(),
                LightgbmObjective.read(header),
                ARITHMETIC,
                Collections.nCopies(outputs, 0.0),
                0,
                Map.of()));
    if (trees.size() % outputs != 0) {
      throw Refusal.damaged(trees.size() + " trees are not whole rounds of " + outputs);
    }
    for (int i = 0; i < trees.size(); i++) {
      builder.addTree(i % outputs, i / outputs, trees.get(i).nodeCount(), 0, trees.get(i)::node);
    }
    return builder.build();
  }

  private Features features() {
    int count = header.integer("max_feature_idx") + 1;
    List<String> names = header.words("feature_names");
    if (names.size() != count) {
      throw Refusal.damaged("it has " + names.size() + " names for " + count + " features");
    }
    Features features =
        Features.numbered(count, true).withNames(Features.realNames(names, "Column_"));
    return labelLists.isEmpty()
        ? features
        : new PandasLabels(labelLists, header.words("feature_infos"), declaredCategorical)
            .addTo(features);
  }
}
