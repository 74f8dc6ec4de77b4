package dev.cordwood.engine.exporter.lightgbm;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.exporter.AdditiveForest;
import dev.cordwood.engine.exporter.AdditiveForest.Slot;
import dev.cordwood.engine.exporter.Export;
import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.PackedNode;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// Writes a model's default rounds as LightGBM's text, version 4.
///
/// The file does not say which output a tree adds to: the outputs take turns. One that has fewer
/// trees than another is filled up with trees that add nothing.
public final class LightgbmExporter {
  private final Export export;
  private final AdditiveForest forest;
  private final LightgbmColumns columns;
  private final Link link;
  private final int outputs;

  /// By output.
  private final List<List<Slot>> slots;

  private final int iterations;

  private LightgbmExporter(Export export) {
    this.export = export;
    this.forest = new AdditiveForest(export);
    this.columns = new LightgbmColumns(export, forest);
    this.link = forest.link();
    this.outputs = export.forest.outputCount();
    this.slots = Stream.<List<Slot>>generate(ArrayList::new).limit(outputs).toList();
    forest.slots().forEach(slot -> slots.get(slot.output()).add(slot));
    this.iterations = slots.stream().mapToInt(List::size).max().orElseThrow();
  }

  /// Leaves the stream open.
  ///
  /// @throws IllegalArgumentException if LightGBM has no way to say what the model does
  public static Export write(Model model, OutputStream out) throws IOException {
    Export export = new Export(model, "LightGBM");
    LightgbmExporter exporter = new LightgbmExporter(export);
    Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    exporter.writeHeader(text);
    exporter.writeTrees(text);
    text.write("end of trees\n\npandas_categorical:" + PandasLists.of(export.features) + "\n");
    text.flush();
    exporter.warnOfInputs();
    return export;
  }

  private void writeHeader(Writer text) throws IOException {
    text.write("tree\nversion=v4\n");
    text.write("num_class=" + outputs + "\nnum_tree_per_iteration=" + outputs + "\n");
    text.write("label_index=0\nmax_feature_idx=" + (export.features.count() - 1) + "\n");
    text.write(objective().map(words -> "objective=" + words + "\n").orElse(""));
    text.write(averages() ? "average_output\n" : "");
    text.write("feature_names=" + String.join(" ", columns.names()) + "\n");
    text.write("feature_infos=" + String.join(" ", columns.infos()) + "\n\n");
  }

  private void writeTrees(Writer text) throws IOException {
    double applied = sigmoidScale() / (averages() ? iterations : 1);
    for (int iteration = 0, id = 0; iteration < iterations; iteration++) {
      for (int output = 0; output < outputs; output++) {
        List<Slot> own = slots.get(output);
        Slot slot = iteration < own.size() ? own.get(iteration) : Slot.filler(output, iteration);
        text.write("Tree=" + id++ + "\n");
        new LightgbmTreeWriter(forest.tree(slot, applied), columns, text).write();
        text.write("\n\n");
      }
    }
  }

  /// LightGBM's plainest objective with the link. With none, it predicts all margins as they are.
  private Optional<String> objective() {
    String sigmoid = " sigmoid:" + Spellings.of(sigmoidScale());
    String classes = " num_class:" + outputs;
    if (link == Link.ARGMAX) {
      export.warn("gives each class's probability, where this model gives the likeliest class");
    } else if (link == Link.STEP) {
      export.warn("gives the margin, where this model gives 1 if that is above 0, and else 0");
    }
    return switch (link) {
      case IDENTITY, STEP -> outputs == 1 ? Optional.of("regression") : Optional.empty();
      case SIGMOID -> Optional.of((outputs == 1 ? "binary" : "multiclassova" + classes) + sigmoid);
      case SOFTMAX, ARGMAX -> Optional.of("multiclass" + classes);
      case EXP -> ofOneOutput(export.objective.name().endsWith("gamma") ? "gamma" : "poisson");
      case SOFTPLUS -> ofOneOutput("cross_entropy_lambda");
      case SIGNED_SQUARE -> ofOneOutput("regression sqrt");
      default -> throw export.lacks("the link function of " + export.objective.name());
    };
  }

  private Optional<String> ofOneOutput(String name) {
    if (outputs > 1) {
      throw export.lacks(
          "the link function of " + export.objective.name() + " for several targets");
    }
    return Optional.of(name);
  }

  /// What the header can hold stays out of the leaves, so that raw scores are the model's margins.
  private boolean averages() {
    return export.objective.aggregate() == Aggregate.AVERAGE
        && iterations == export.model.defaultRounds();
  }

  private double sigmoidScale() {
    return link == Link.SIGMOID && export.objective.scale() > 0 ? export.objective.scale() : 1;
  }

  private void warnOfInputs() {
    if (export.features.labelLists().isEmpty()) {
      export.warnOfOpenLabels();
    }
    forest.warnOfAbsentEntries(true);
    export.warnOfCodes(CategoryRule.TRUNCATE);
    export.warnOf(
        export.featuresOf(
            split ->
                split instanceof Node.NumericSplit test
                    && test.threshold() >= -PackedNode.ZERO_BAND
                    && test.threshold() < PackedNode.ZERO_BAND),
        "reads magnitudes up to 1e-35 as 0, so such a value of %s may take the other branch there");
  }
}
