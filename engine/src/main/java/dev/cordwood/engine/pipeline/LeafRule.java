package dev.cordwood.engine.pipeline;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Routine;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.pipeline.Ensemble.SourceTree;
import dev.cordwood.kernels.layout.PackedForest;
import java.util.List;

/// What each leaf of some trees of one ensemble adds to the margins of the folded forest.
final class LeafRule {
  /// A term of the ensemble, and its weight in one margin.
  record Share(Expression term, int margin, double weight) {}

  /// Those that the trees add to, ascending.
  final int[] margins;

  private final Ensemble ensemble;
  private final List<Share> shares;
  private final boolean byLeaf;
  private final Routine terms;
  private final double[] cells;

  /// `shares` are those that the trees have a part in, in the order of their margins.
  LeafRule(Ensemble ensemble, List<Share> shares, boolean byLeaf) {
    this.margins = shares.stream().mapToInt(Share::margin).distinct().toArray();
    this.ensemble = ensemble;
    this.shares = shares;
    this.byLeaf = byLeaf;
    this.terms = new Routine(shares.stream().map(Share::term).toList());
    this.cells = new double[terms.registerCount()];
  }

  /// The work of finding one leaf's [#values].
  int cost() {
    return terms.arguments().size() + terms.instructionCount() + shares.size();
  }

  /// What a leaf adds to `count` margins, from `first` on.
  float[] values(SourceTree tree, Node.Body leaf, int first, int count) {
    List<Expression> arguments = terms.arguments();
    for (int i = 0; i < arguments.size(); i++) {
      int output = ensemble.outputOf(arguments.get(i));
      float value = valueOf(tree, leaf, output);
      cells[i] = byLeaf ? ensemble.sums.round(ensemble.bases.get(output) + value) : value;
    }
    terms.run(cells, 1);

    double[] sums = new double[count];
    for (int i = 0; i < shares.size(); i++) {
      Share share = shares.get(i);
      if (share.margin >= first && share.margin < first + count) {
        sums[share.margin - first] += share.weight * cells[terms.resultRegister(i)];
      }
    }
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) sums[i];
    }
    return values;
  }

  private float valueOf(SourceTree tree, Node.Body leaf, int output) {
    boolean vector = tree.output() == PackedForest.ALL_OUTPUTS;
    return switch (leaf) {
      case Node.Leaf one when !vector -> tree.output() == output ? one.value() : 0;
      case Node.VectorLeaf all when vector && all.values().length == ensemble.bases.size() ->
          all.values()[output];
      default -> throw Refusal.damaged("a leaf does not have one value for each of its outputs");
    };
  }
}
