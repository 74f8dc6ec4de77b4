package dev.cordwood.engine.exporter;

import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.model.TreeNodes;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/// Finds the inputs on which XGBoost will score an exported model differently, as no file can make
/// it do otherwise.
public final class XgboostCaveats {
  private XgboostCaveats() {}

  /// A sentence for each kind of such input.
  public static List<String> of(Model model) {
    PackedForest forest = model.packed();
    Features features = model.metadata().features();
    BitSet finerThanFloat32 = new BitSet();
    BitSet zeroIsNotMissing = new BitSet();
    for (int tree = 0, trees = forest.treesIn(model.defaultRounds()); tree < trees; tree++) {
      TreeNodes nodes = new TreeNodes(forest, tree);
      for (int node = 0; node < nodes.shape.size(); node++) {
        if (nodes.node(node).body() instanceof Node.Split split) {
          if (forest.arithmetic().inputs() == Precision.FLOAT64 && partsAFloat32(split)) {
            finerThanFloat32.set(split.column());
          }
          if (features.absentIsZero() && zeroGoesLeft(split) != split.missingGoesLeft()) {
            zeroIsNotMissing.set(split.column());
          }
        }
      }
    }
    List<String> caveats = new ArrayList<>();
    if (!finerThanFloat32.isEmpty()) {
      caveats.add(
          "XGBoost rounds its input to float32, so a float64 value close to a threshold of "
              + named(finerThanFloat32, features)
              + " may take the other branch there");
    }
    if (!zeroIsNotMissing.isEmpty()) {
      caveats.add(
          "XGBoost takes an absent entry of sparse input as missing and this model as 0, which matters for "
              + named(zeroIsNotMissing, features)
              + "; give XGBoost dense rows");
    }
    if (!features.labelLists().isEmpty()) {
      caveats.add(
          "the model does not say which columns own its label lists, so the export gives them to %s; to name others, first pack it with --labelled"
              .formatted(
                  features.categories().isEmpty()
                      ? "none"
                      : features.categories().keySet().stream().map(features::name).toList()));
    }
    return caveats;
  }

  private static boolean partsAFloat32(Node.Split split) {
    return split instanceof Node.NumericSplit test
        && PackedNode.widen((float) test.threshold()) != test.threshold();
  }

  private static boolean zeroGoesLeft(Node.Split split) {
    return switch (split) {
      case Node.NumericSplit test -> test.threshold() >= 0;
      case Node.CategorySplit set -> Arrays.stream(set.members()).anyMatch(code -> code == 0);
    };
  }

  private static String named(BitSet columns, Features features) {
    int others = columns.cardinality() - 1;
    return Refusal.quote(features.name(columns.nextSetBit(0)))
        + (others == 0
            ? ""
            : " or " + others + (others == 1 ? " other feature" : " other features"));
  }
}
