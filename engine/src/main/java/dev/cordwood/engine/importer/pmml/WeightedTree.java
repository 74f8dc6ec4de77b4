package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.pmml.fields.Scope;
import dev.cordwood.engine.model.Link;
import java.util.Arrays;
import java.util.List;

/// A tree in an ensemble. Its round is its place among the segments of a sum, and otherwise 0.
record WeightedTree(BinaryTree tree, double weight, int round) {
  /// The tree's own result, whatever its weight.
  Prediction predict(Scope scope, ModelKind kind) {
    scope.document.pipeline.beginStep("TreeModel");
    List<WeightedTree> alone = List.of(new WeightedTree(tree, 1, round));
    boolean mayBeMissing = tree.mayGiveNoResult();
    if (tree.classes.isEmpty()) {
      List<Expression> score =
          TreeEnsemble.sum(scope, kind, alone, TreeEnsemble.Content.SCORE, List.of());
      return Prediction.ofNumber(score.getFirst(), mayBeMissing);
    }
    List<String> classes = kind.ordered(tree.classes);
    if (predictsLikeliest(classes)) {
      return Prediction.ofClasses(
          classes,
          TreeEnsemble.sum(scope, kind, alone, TreeEnsemble.Content.PROBABILITIES, classes),
          mayBeMissing);
    }
    List<Expression> margins =
        TreeEnsemble.sum(scope, kind, alone, TreeEnsemble.Content.PROBABILITIES_AND_CLASS, classes);
    return Prediction.ofClasses(classes, margins.subList(0, classes.size()), mayBeMissing)
        .withWinner(margins.getLast());
  }

  boolean hasFiniteScores() {
    return tree.leaves().noneMatch(leaf -> Float.isInfinite((float) tree.score(leaf)));
  }

  /// Whether each leaf's score is the first of its likeliest classes.
  private boolean predictsLikeliest(List<String> classes) {
    int[] positions = classes.stream().mapToInt(tree.classes::indexOf).toArray();
    double[] probabilities = new double[positions.length];
    return tree.leaves()
        .filter(leaf -> !Double.isNaN(tree.score(leaf)))
        .allMatch(
            leaf -> {
              Arrays.setAll(probabilities, i -> tree.probability(leaf, positions[i]));
              return positions[Link.argmax(probabilities)] == tree.score(leaf);
            });
  }
}
