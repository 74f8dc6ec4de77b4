package dev.cordwood.engine.pipeline;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.ExpressionGraph;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.labels.LabelLists;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.model.RowCheck;
import dev.cordwood.engine.model.Stages;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;

/// Takes a pipeline as arithmetic on the user's columns, and gives a forest over those columns.
///
/// An importer says only what its source computes, and need not know what can be folded:
///
/// ```java
/// PipelineBuilder pipeline = new PipelineBuilder("ONNX");
/// Calculator floats = pipeline.in(Precision.FLOAT32);
/// Expression age = floats.cast(pipeline.addColumn("age").value());
/// pipeline.beginStep("Imputer");
/// Expression filled = floats.orElse(age, floats.constant(38));
/// pipeline.beginStep("TreeEnsembleRegressor");
/// Ensemble trees = pipeline.addEnsemble(List.of(0.0), Precision.FLOAT32);
/// trees.addFeature(filled);
/// trees.addTree(...);
/// Model model = pipeline.build(trees.margins(), List.of(), objective);
/// ```
///
/// [SplitFolder] moves what comes before the trees into their splits, and [MarginFolder] what comes
/// after them into their leaves. The rest becomes the model's [Stages].
public final class PipelineBuilder {
  private final String source;
  private final ExpressionGraph graph = new ExpressionGraph();
  private final InputColumns columns = new InputColumns(graph);
  private final List<RowCheck> checks = new ArrayList<>();
  private final StepLog steps = new StepLog();

  /// The owner of each margin, by its number.
  private final List<Ensemble> owners = new ArrayList<>();

  /// `source` names the library or converter.
  public PipelineBuilder(String source) {
    this.source = source;
  }

  /// Arithmetic that rounds each result to this precision.
  public Calculator in(Precision precision) {
    return graph.in(precision);
  }

  /// The next value of a row. The model has no feature names if one of them is empty.
  public InputColumn addColumn(String name) {
    return columns.add(name);
  }

  /// The next values of a row, by their place among these. Those that are not asked for cost
  /// nothing.
  public IntFunction<InputColumn> addUnnamedColumns(int count) {
    int first = columns.reserve(count);
    return place -> columns.get(first + place);
  }

  /// Names the step that the expressions, checks and ensembles from here on belong to.
  public void beginStep(String name) {
    steps.begin(name, graph.size());
  }

  /// Adds a rule for a row's values. Its test cannot depend on trees.
  public void addCheck(RowCheck check) {
    if (!check.fails().isConstant() || check.fails().constant() == 1) {
      checks.add(check);
      steps.noteCheck();
    }
  }

  /// Trees with one output for each of the `bases`, whose leaves the source adds in `sums`.
  public Ensemble addEnsemble(List<Double> bases, Precision sums) {
    if (bases.isEmpty()) {
      throw Refusal.damaged("it has trees without outputs");
    }
    List<Expression> margins = new ArrayList<>();
    for (int output = 0; output < bases.size(); output++) {
      margins.add(graph.make(Operation.MARGIN, sums, List.of(), owners.size() + output));
    }
    Ensemble ensemble = new Ensemble(steps.noteTrees(), sums, bases, margins);
    margins.forEach(unused -> owners.add(ensemble));
    return ensemble;
  }

  /// Folds and packs the pipeline.
  ///
  /// @param scores what enters the objective's pairing and link. An objective that does not simply
  ///   add its trees needs the margins of one ensemble.
  /// @param labels the class numbers of the label output; none if the objective's rule finds them
  public Model build(List<Expression> scores, List<Expression> labels, Objective objective) {
    MarginFolder after = new MarginFolder(graph, owners, scores, labels);
    List<Ensemble> ensembles = after.ensembles();
    requireSupported(ensembles, scores, labels, objective);
    SplitFolder before = new SplitFolder(columns, ensembles);
    Metadata bare =
        new Metadata(
            source,
            features(Set.of()),
            objective.withoutClasses(),
            new Arithmetic(before.precision(), after.sums(), CategoryRule.EXACT),
            after.bases(),
            0,
            Map.of());
    ForestBuilder builder = ForestBuilder.withDerivedColumns(bare);
    new TreeRewriter(before, after, builder).rewrite();

    Stages stages =
        new Stages(
            checks,
            before.derived(),
            after.scores(),
            after.labels(),
            steps.placed(before.derived(), after.unfolded()));
    Set<Integer> unseenApart = new HashSet<>(before.columnsWithUnseenApart());
    Stages.columnsOf(stages.beforeTrees()).stream().forEach(unseenApart::add);
    Stages.columnsOf(stages.afterTrees()).stream().forEach(unseenApart::add);
    return builder.build(bare.withPipeline(features(unseenApart), objective, stages));
  }

  private void requireSupported(
      List<Ensemble> used, List<Expression> scores, List<Expression> labels, Objective objective) {
    if (used.isEmpty()) {
      throw Refusal.unsupported("its result depends on no trees");
    }
    if (objective.aggregate() != Aggregate.SUM
        && !(scores.equals(used.getFirst().margins()) && labels.isEmpty())) {
      throw Refusal.unsupported(
          "steps after trees that take the " + objective.aggregate() + " of their leaves");
    }
    for (Ensemble ensemble : used) {
      if (readsTrees(ensemble.features)) {
        throw Refusal.unsupported(
            "the step %s tests the results of other trees, which is not supported"
                .formatted(Refusal.quote(ensemble.step)));
      }
    }
    if (readsTrees(checks.stream().map(RowCheck::fails).toList())) {
      throw Refusal.unsupported("a rule for the results of trees is not supported");
    }
  }

  private static boolean readsTrees(List<Expression> expressions) {
    return ExpressionGraph.closure(expressions).stream()
        .anyMatch(each -> each.operation() == Operation.MARGIN);
  }

  private Features features(Set<Integer> unseenApart) {

    Map<Integer, List<String>> categories = new HashMap<>();
    for (InputColumn column : columns.withLabels()) {
      Limits.check(column.labelCount(), Limits.MAX_PIPELINE_LABELS, "labels in one column");
      categories.put(column.index(), column.labels());
    }
    Set<Integer> apart = new HashSet<>(unseenApart);
    apart.retainAll(categories.keySet());
    return new Features(
        columns.size(),
        columns.names(),
        categories,
        "",
        true,
        Set.of(),
        LabelLists.NONE,
        Double.NaN,
        apart,
        Map.of());
  }
}
