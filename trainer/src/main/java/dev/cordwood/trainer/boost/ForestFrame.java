package dev.cordwood.trainer.boost;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.labels.LabelLists;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.ClassScores;
import dev.cordwood.engine.model.Counters;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Interval;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Stages;
import dev.cordwood.engine.surgery.ModelSurgery;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.data.Predictions;
import dev.cordwood.trainer.data.Schemas;
import dev.cordwood.trainer.support.Float32Cuts;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// All of a trained forest but its new trees: what it reads and means, and what it starts from.
public final class ForestFrame implements AutoCloseable {
  static final String RANDOM_FOREST = "random-forest";

  private final Features features;
  private final Stages stages;
  private final Objective objective;
  private final Arithmetic arithmetic;
  private final List<Double> baseMargins;
  private final @Nullable Model base;

  private ForestFrame(Schema schema, Objective objective, Stages stages, double[] baseMargins) {
    this.features = Schemas.features(schema);
    this.stages = stages;
    this.objective = objective;
    this.arithmetic = new Arithmetic(Precision.FLOAT64, Precision.FLOAT32, CategoryRule.TRUNCATE);
    this.baseMargins = Arrays.stream(baseMargins).boxed().toList();
    this.base = null;
  }

  /// For a forest that goes on from a copy of another's default rounds. With `offsets`, it goes on
  /// from the margins that the other gives with them.
  ///
  /// @throws IllegalArgumentException if new trees for this objective cannot follow them
  public ForestFrame(
      FeatureBins bins, Objective objective, int outputCount, Model earlier, boolean offsets) {
    Metadata old = earlier.metadata();
    if (old.needsPipeline()) {
      throw new IllegalArgumentException(
          "training cannot go on from a pipeline that has steps or rules outside its trees, such as an isotonic calibration");
    }
    if (old.objective().measuredLink() != objective.link() || old.outputCount() != outputCount) {
      throw new IllegalArgumentException(
          "the %s loss with %d outputs cannot go on from a forest for %s with %d"
              .formatted(objective.name(), outputCount, old.objective().name(), old.outputCount()));
    }
    this.stages = Stages.NONE;
    this.features = joined(old.features(), Schemas.features(bins.schema()));
    this.objective = objective;
    this.arithmetic =
        ModelSurgery.hasCategorySplits(earlier)
            ? old.arithmetic()
            : new Arithmetic(Precision.FLOAT64, old.arithmetic().sums(), CategoryRule.TRUNCATE);
    bins.features().stream()
        .filter(FeatureCuts::categorical)
        .flatMapToDouble(cuts -> Arrays.stream(cuts.values()))
        .forEach(this::requireReadable);
    this.base = ModelSurgery.blend(List.of(earlier), new double[] {1});
    this.baseMargins =
        offsets && earlier.metadata().offsetsReplaceBase()
            ? Collections.nCopies(outputCount, 0.0)
            : base.metadata().baseMargins();
  }

  /// For a forest that starts from constant margins. Leaves are added in float32 from there, as in
  /// training, so the forest's margins have the bits that the trainer held.
  public static ForestFrame boosted(Schema schema, Objective objective, double[] baseMargins) {
    return new ForestFrame(schema, objective, Stages.NONE, baseMargins);
  }

  /// For a random forest with the task of `like`. Each of several classes has trees of its own,
  /// whose votes need not add up to the number of rounds, so they are divided by their sum instead.
  public static ForestFrame bagged(Schema schema, Objective like, int outputs) {
    boolean shares = like.decision() == DecisionRule.MULTICLASS;
    return new ForestFrame(
        schema,
        new Objective(RANDOM_FOREST, like.decision(), Link.IDENTITY)
            .withClasses(like.classes(), like.threshold())
            .withAggregate(shares ? Aggregate.SUM : Aggregate.AVERAGE),
        shares ? ClassScores.SHARES.stages(outputs) : Stages.NONE,
        new double[outputs]);
  }

  /// The rounds before the new ones.
  public int baseRounds() {
    return base == null ? 0 : base.packed().roundCount();
  }

  /// The row-major predictions of the margins after some of the new rounds, without calibration.
  public float[] predictions(float[] margins, int rounds) {
    double factor = objective.aggregate() == Aggregate.AVERAGE ? 1.0 / Math.max(1, rounds) : 1;
    return Predictions.of(
        margins, baseMargins.size(), stages, factor, objective.link(), Precision.FLOAT32);
  }

  public Forest build(
      RunTrees trees,
      Provenance provenance,
      Map<String, String> moreAttributes,
      Optional<Interval> interval,
      Optional<Calibrator> calibrator) {
    int bestRounds = provenance.bestRounds();
    Map<String, String> attributes = new HashMap<>(moreAttributes);
    attributes.put(Metadata.PROVENANCE, provenance.toJson());
    Folding folding = Folding.of(calibrator, provenance.settings().bagging());
    Metadata metadata =
        new Metadata(
            Schemas.SOURCE,
            features,
            folding.objective(objective),
            base == null && needsOnlyFloat32(trees)
                ? new Arithmetic(Precision.FLOAT32, arithmetic.sums(), arithmetic.categories())
                : arithmetic,
            folding.baseMargins(baseMargins, arithmetic.sums()),
            bestRounds == 0 ? 0 : baseRounds() + bestRounds,
            attributes,
            interval,
            calibrator.map(Calibrator::stages).orElse(stages));
    ForestBuilder builder =
        new ForestBuilder(metadata, base == null ? Counters.NONE : base.counters());
    if (base != null) {
      ModelSurgery.copy(base, baseRounds(), 0, folding.commonSlope(), metadata, builder);
    }
    for (int round = 0; round < trees.roundCount(); round++) {
      for (int output = 0; output < baseMargins.size(); output++) {
        List<Node> nodes = trees.nodes(round, output);
        builder.addTree(
            output, baseRounds() + round, nodes.size(), 0, folding.nodes(nodes, output));
      }
    }
    return ForestAccess.forestOf(builder.build(), "the trained forest");
  }

  @Override
  public void close() {
    if (base != null) {
      base.close();
    }
  }

  /// Such a forest gives the same answers when it rounds its input, and is then smaller. One with
  /// category splits keeps float64, as it could not otherwise be joined with others.
  private static boolean needsOnlyFloat32(RunTrees trees) {
    return trees
        .allNodes()
        .allMatch(
            node ->
                node.body() instanceof Node.NumericSplit split
                    ? Float32Cuts.isAligned(split.threshold())
                    : node.body() instanceof Node.Leaf);
  }

  private void requireReadable(double code) {
    if (arithmetic.categories().code(arithmetic.input(code)) != code) {
      throw new DataException("the earlier forest's library cannot read the category code " + code);
    }
  }

  private static Features joined(Features old, Features given) {
    Map<Integer, List<String>> labels = new HashMap<>(given.categories());
    labels.keySet().removeAll(old.hashed());
    labels.putAll(old.categories());
    return old.withNames(old.names().isEmpty() ? given.names() : old.names())
        .withLabels(labels, old.labelProblem(), LabelLists.NONE);
  }
}
