package dev.cordwood.engine.importer.pmml;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.pmml.fields.Document;
import dev.cordwood.engine.importer.pmml.fields.Scope;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.pipeline.Ensemble;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Precision;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// Hands [BinaryTree]s to the pipeline as one ensemble, whose margins are the sums of their leaves.
///
/// One tree without a result leaves the sum without one. So if some tree cannot do without a field,
/// the other trees need not ask whether it is missing, and keep the size that their library gave
/// them. If only those questions stand in the way of SHAP, a check of the row takes their place.
final class TreeEnsemble {
  /// What a tree's leaves add.
  enum Content {
    SCORE,
    PROBABILITIES,
    VOTE,
    /// The probabilities, and then the position of the predicted class.
    PROBABILITIES_AND_CLASS
  }

  private final Content content;
  private final List<String> classes;
  private final Ensemble ensemble;
  private final Map<Expression, Integer> columns = new HashMap<>();

  private TreeEnsemble(Document document, Content content, List<String> classes, Precision sums) {
    this.content = content;
    this.classes = classes;
    int width =
        switch (content) {
          case SCORE -> 1;
          case PROBABILITIES, VOTE -> classes.size();
          case PROBABILITIES_AND_CLASS -> classes.size() + 1;
        };
    this.ensemble = document.pipeline.addEnsemble(Collections.nCopies(width, 0.0), sums);
  }

  /// The weighted sum of some trees, for each class or for their scores.
  static List<Expression> sum(
      Scope scope,
      ModelKind kind,
      List<WeightedTree> trees,
      Content content,
      List<String> classes) {
    Document document = scope.document;
    TreeEnsemble sum = new TreeEnsemble(document, content, classes, kind.arithmetic().precision());
    Set<Expression> required = new LinkedHashSet<>();
    trees.forEach(each -> required.addAll(each.tree().requiredFeatures()));
    boolean hasCovers =
        (required.isEmpty() || scope.isIndispensable)
            && trees.stream().allMatch(each -> each.tree().hasCovers(required));
    Set<Expression> unguarded = new HashSet<>(required);
    if (hasCovers) {
      required.forEach(document::leaveUnansweredIfMissing);
      unguarded.clear();
    }

    for (WeightedTree each : trees) {
      // The first tree that needs a feature keeps its guard.
      List<Expression> own =
          each.tree().requiredFeatures().stream().filter(unguarded::remove).toList();
      Set<Expression> present = required;
      if (!own.isEmpty()) {
        document.limits.countSetSteps(200L * required.size());
        present = new HashSet<>(required);
        own.forEach(present::remove);
      }
      sum.add(each, present, hasCovers);
    }
    return sum.ensemble.margins();
  }

  private void add(WeightedTree weighted, Set<Expression> present, boolean withCovers) {
    BinaryTree tree = weighted.tree();
    for (int node = 0; node < tree.size(); node++) {
      Expression feature = tree.feature(node);
      if (feature != null) {
        columns.computeIfAbsent(feature, ensemble::addFeature);
      }
    }
    int[] outputs = tree.classes.stream().mapToInt(classes::indexOf).toArray();
    ensemble.addTree(
        content == Content.SCORE ? 0 : PackedForest.ALL_OUTPUTS,
        weighted.round(),
        tree.size(),
        tree.skipGuards(0, present),
        node -> {
          Expression feature = tree.feature(node);
          return feature == null
              ? tree.leafAt(node, leaf(weighted, node, outputs), withCovers)
              : new Node(tree.splitAt(node, requireNonNull(columns.get(feature)), present), node);
        });
  }

  private Node.Body leaf(WeightedTree weighted, int node, int[] outputs) {
    double score = weighted.tree().score(node);
    if (content == Content.SCORE) {
      return new Node.Leaf((float) (weighted.weight() * score));
    }
    float[] values = new float[ensemble.margins().size()];
    if (Double.isNaN(score)) {
      Arrays.fill(values, Float.NaN);
    } else if (content == Content.VOTE) {
      values[outputs[(int) score]] = (float) weighted.weight();
    } else {
      for (int position = 0; position < outputs.length; position++) {
        values[outputs[position]] =
            (float) (weighted.weight() * weighted.tree().probability(node, position));
      }
      if (content == Content.PROBABILITIES_AND_CLASS) {
        values[classes.size()] = outputs[(int) score];
      }
    }
    return new Node.VectorLeaf(values);
  }
}
