package dev.cordwood.engine.scoring;

import dev.cordwood.engine.Output;
import dev.cordwood.engine.model.Model;
import dev.cordwood.kernels.cpu.plan.CpuPlan;
import dev.cordwood.kernels.cpu.plan.ShapPlanner;
import dev.cordwood.kernels.cpu.plan.Start;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Section;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/// Plans the SHAP outputs of a model.
public final class ShapPlans {
  private ShapPlans() {}

  /// Whether the model is of a kind that TreeSHAP explains. Its limits show only in planning.
  public static boolean suit(Model model) {
    PackedForest forest = model.packed();
    return model.metadata().objective().aggregate().adds()
        && forest.count(Section.LINEAR_ENDS) == 0
        && forest.count(Section.COVERS) > 0;
  }

  /// The plan that explains the first `treeCount` trees.
  ///
  /// @throws IllegalArgumentException if the model lacks what TreeSHAP needs
  public static CpuPlan of(Model model, int treeCount, Output output, Start start) {
    if (!model.metadata().objective().aggregate().adds()) {
      throw new IllegalArgumentException("SHAP needs a model that adds its trees");
    }
    PackedForest forest = model.packed();
    if (forest.count(Section.COVERS) == 0 && model.metadata().source().startsWith("ONNX")) {
      throw new IllegalArgumentException(
          "SHAP needs the training weight of each node, which this ONNX model does not store; put"
              + " the weights into nodes_hitrates, as docs/scoring/pipelines.md shows");
    }
    // Derived values often come from the same thousands of columns, and then share one list.
    Map<List<Integer>, List<Integer>> distinct = new HashMap<>();
    List<List<Integer>> sources =
        IntStream.range(0, forest.count(Section.FEATURE_COLUMNS))
            .mapToObj(feature -> credited(model, forest.inputColumn(feature)))
            .map(columns -> distinct.computeIfAbsent(columns, Function.identity()))
            .toList();
    ShapPlanner planner =
        new ShapPlanner(forest, treeCount, model.metadata().features().count(), sources);
    return output == Output.SHAP ? planner.values(start) : planner.interactions(start);
  }

  /// The values of a row that share the SHAP value of a column of the trees.
  private static List<Integer> credited(Model model, int column) {
    int counter = column - model.metadata().features().count();
    return counter < 0 || model.counters().count() == 0
        ? model.sources(column)
        : model.counters().shapSources(counter);
  }
}
