package dev.cordwood.engine.exporter;

import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Pairing;
import dev.cordwood.engine.model.Stages;
import dev.cordwood.engine.model.TreeNodes;
import dev.cordwood.engine.surgery.ModelSurgery;
import dev.cordwood.engine.surgery.VoteShares;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// A model in the form that XGBoost and LightGBM share: for each output a sum of trees with one
/// value in a leaf, and then a link. There is no base margin, so each output's first tree carries
/// it. A tree with vector leaves becomes a tree for each output.
public final class AdditiveForest {
  /// Category codes lie below this.
  private static final int CODE_LIMIT = 1 << 24;

  private static final int NO_TREE = -1;

  /// One of its trees.
  ///
  /// @param source the forest's tree that it comes from, if any
  /// @param isFirst whether no earlier tree adds to its output
  public record Slot(int source, int output, int round, boolean isFirst) {
    /// A tree that only keeps the outputs in step.
    public static Slot filler(int output, int round) {
      return new Slot(NO_TREE, output, round, false);
    }
  }

  private final Export export;
  private final double factor;

  /// @throws IllegalArgumentException if the model has no such form
  public AdditiveForest(Export export) {
    this.export = export;
    Objective objective = export.objective;
    Stages stages = export.metadata.stages();
    this.factor = ModelSurgery.meanFactor(export.model);
    if (VoteShares.areAllOf(export.metadata)) {
      export.warn("gives each class's mean vote; divide a row's by their sum for probabilities");
    } else if (!stages.derived().isEmpty() || !stages.scores().isEmpty()) {
      throw export.lacks(
          "steps outside the trees, such as a pipeline's or an isotonic calibration; export it to ONNX");
    }
    if (!objective.aggregate().adds() || objective.pairing() == Pairing.ZERO) {
      throw export.lacks("its way of combining trees");
    }
    if (objective.pairing() != Pairing.NONE) {
      export.warn("gives one score for a row, that of the second class");
    }
    if (objective.decision() != DecisionRule.REGRESSION && objective.threshold() != 0.5) {
      export.warn("does not store the threshold of the labels, " + objective.threshold());
    }
    if (export.treeCount > 0 && export.forest.count(Section.COVERS) == 0) {
      export.warn("cannot give SHAP values, as the model does not say how many rows a node had");
    }
    if (export.features.hasMarker()) {
      export.warn(
          "takes no marker for missing values from the file; give it NaN in place of "
              + Spellings.of(export.features.missing()));
    }
    export.warnOf(
        export.features.unseenApart(),
        "cannot tell an unseen label of %s from a missing one, as this model does; give it the code after the last label's");
  }

  /// The link, or where only a last rearrangement is lost, the one before that.
  public Link link() {
    Link link = export.objective.link();
    if (link == Link.SORT && export.forest.outputCount() > 1) {
      export.warn("does not sort a row's quantiles, so they may cross; sort each row");
    }
    return link == Link.SORT ? Link.IDENTITY : link;
  }

  /// The trees in their order, with at least one for each output.
  public List<Slot> slots() {
    PackedForest forest = export.forest;
    List<Slot> slots = new ArrayList<>();
    export.outputsWithoutTrees().forEach(output -> slots.add(new Slot(NO_TREE, output, 0, true)));
    boolean[] started = new boolean[forest.outputCount()];
    for (int tree = 0; tree < export.treeCount; tree++) {
      for (int output = forest.firstOutput(tree); output < forest.endOutput(tree); output++) {
        slots.add(new Slot(tree, output, forest.round(tree), !started[output]));
        started[output] = true;
      }
    }
    return slots;
  }

  /// A slot's tree, for a library that multiplies its margins by `applied` before the link.
  public ScalarTree tree(Slot slot, double applied) {
    PackedForest forest = export.forest;
    return new ScalarTree(
        slot.output,
        slot.source == NO_TREE
            ? ScalarTree.NOTHING
            : ScalarTree.nodesOf(new TreeNodes(forest, slot.source)),
        slot.isFirst ? forest.baseMargin(slot.output) : 0,
        factor / applied,
        forest.arithmetic().sums());
  }

  /// A set's members as codes.
  public IntStream codes(Node.CategorySplit split) {
    return Arrays.stream(split.members()).mapToInt(this::code);
  }

  /// For a library to which an entry that sparse input leaves out is 0, or else is missing.
  public void warnOfAbsentEntries(boolean absentIsZero) {
    if (absentIsZero != export.features.absentIsZero()) {
      export.warnOf(
          export.featuresOf(split -> zeroGoesLeft(split) != split.missingGoesLeft()),
          "takes an absent entry of sparse input as "
              + (absentIsZero ? "0 and this model as missing" : "missing and this model as 0")
              + ", which matters for %s; give it dense rows");
    }
  }

  private int code(double member) {
    if (member != (int) member || member < 0 || member >= CODE_LIMIT) {
      throw export.lacks("category codes such as " + member);
    }
    return (int) member;
  }

  private static boolean zeroGoesLeft(Node.Split split) {
    return switch (split) {
      case Node.NumericSplit test ->
          test.zeroIsMissing() ? test.missingGoesLeft() : test.threshold() >= 0;
      case Node.CategorySplit set -> Arrays.stream(set.members()).anyMatch(code -> code == 0);
    };
  }
}
