package dev.cordwood.data.model;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Importance;
import dev.cordwood.engine.ModelException;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.Tree;
import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.PipelineStep;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// What `inspect` says of a model, as nested maps and lists in the order of the report.
public final class ModelFacts {
  private ModelFacts() {}

  public static Map<String, Object> of(Forest forest) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("source", forest.source());
    facts.put("objective", forest.objective());
    facts.put("outputs", forest.outputCount());
    facts.put("classes", forest.classNames());
    if (!Double.isNaN(forest.missingValue())) {
      facts.put("missing", Spellings.of(forest.missingValue()));
    }
    facts.put("rounds", forest.roundCount());
    forest.bestRounds().ifPresent(best -> facts.put("bestRounds", best));
    facts.put("trees", forest.treeCount());
    addShapes(forest, facts);
    List<PipelineStep> steps = ForestAccess.modelOf(forest).metadata().stages().steps();
    if (!steps.isEmpty()) {
      facts.put("steps", steps.stream().map(ModelFacts::factsOf).toList());
    }
    facts.put("bytes", forest.byteSize());
    // The kernels of a long job, rather than those that stand in while they are cold.
    try (Scorer scorer = Scorer.builder(plannable(forest)).scalarWhileCold(false).build()) {
      Map<String, Object> kernels = new LinkedHashMap<>();
      kernels.put("vectorBits", scorer.kernels().vectorBits());
      kernels.put("batch", scorer.kernels().batch());
      kernels.put("singleRow", scorer.kernels().singleRow());
      facts.put("kernels", kernels);
    }
    facts.put("featureCount", forest.featureCount());
    return facts;
  }

  /// A dump's kernels do not depend on the base score that it lacks.
  private static Forest plannable(Forest forest) {
    return ForestAccess.modelOf(forest).metadata().lacksBaseScore()
        ? forest.withBaseScore(0)
        : forest;
  }

  /// For each feature: its name, what its values are, and the importances that the model has.
  public static Stream<Map<String, Object>> features(Forest forest) {
    Map<String, double[]> importances = new LinkedHashMap<>();
    for (Importance kind : Importance.values()) {
      forest
          .importance(kind)
          .ifPresent(totals -> importances.put(kind.name().toLowerCase(Locale.ROOT), totals));
    }
    return IntStream.range(0, forest.featureCount())
        .mapToObj(
            feature -> {
              Map<String, Object> facts = new LinkedHashMap<>();
              facts.put("name", forest.featureName(feature));
              facts.put("values", valuesOf(forest, feature));
              importances.forEach((kind, totals) -> facts.put(kind, totals[feature]));
              return facts;
            });
  }

  private static Map<String, Object> factsOf(PipelineStep step) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("step", step.name());
    facts.put("count", step.count());
    facts.put(
        "place",
        switch (step.place()) {
          case FOLDED -> "folded";
          case CHECKED -> "folded, but checks each row";
          case BEFORE_TREES -> "before the trees";
          case TREES -> "the trees";
          case AFTER_TREES -> "after the trees";
        });
    return facts;
  }

  private static String valuesOf(Forest forest, int feature) {
    Optional<ValueFormat> format = forest.valueFormat(feature);
    if (format.isPresent()) {
      return format.get().isDate() ? "dates" : "amounts";
    }
    try {
      int labels = forest.categories(feature).size();
      return labels > 0
          ? labels + " labels"
          : forest.takesLabels(feature) ? "any label" : "numbers";
    } catch (ModelException e) {
      return "numbers";
    }
  }

  private static void addShapes(Forest forest, Map<String, Object> facts) {
    LongSummaryStatistics leaves = new LongSummaryStatistics();
    LongSummaryStatistics depths = new LongSummaryStatistics();
    for (int index = 0; index < forest.treeCount(); index++) {
      Tree tree = forest.tree(index);
      leaves.accept(tree.leafCount());
      depths.accept(tree.depth());
    }
    facts.put("nodes", 2 * leaves.getSum() - leaves.getCount());
    if (forest.treeCount() > 0) {
      facts.put("leaves", range(leaves));
      facts.put("depth", range(depths));
    }
  }

  private static Map<String, Object> range(LongSummaryStatistics values) {
    Map<String, Object> range = new LinkedHashMap<>();
    range.put("min", values.getMin());
    range.put("mean", values.getAverage());
    range.put("max", values.getMax());
    return range;
  }
}
