package dev.cordwood.trainer.gbdt;

import static dev.cordwood.kernels.train.PortableMath.exp;

import dev.cordwood.engine.model.Node;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.TrainingRows;
import dev.cordwood.kernels.train.cpu.CpuTraining;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.boost.Booster;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.GrownTree;
import dev.cordwood.trainer.boost.SettingsAccess;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.Observations;
import dev.cordwood.trainer.data.Shuffles;
import dev.cordwood.trainer.loss.FittedLoss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// Boosts small trees for the logarithm of the size of a forest's errors, under the gamma loss.
final class ErrorTrees {
  private static final int MAX_ROUNDS = 150;
  private static final int PATIENCE = 10;
  private static final int LEAVES = 8;
  private static final int MIN_LEAF_ROWS = 40;

  /// One row in so many tells when the trees have begun to learn noise.
  private static final int CHECKED = 5;

  /// Each error is raised by this share of their mean, as the gamma loss takes no zeros.
  private static final double FLOOR = 0.01;

  private static final double STRETCH_STEP = 0.05;
  private static final double MAX_STRETCH = 2;

  private final Labels labels;

  /// Their weighted mean is 1, so the trees can start from a margin of 0.
  private final float[] sizes;

  private final int[] checked;

  private ErrorTrees(Observations training, long seed) {
    this.labels = training.labels();
    this.sizes = relativeSizes(training.residuals(), labels);
    int[] shuffled =
        Arrays.stream(Shuffles.of(sizes.length, seed))
            .filter(row -> labels.weight(row) > 0)
            .toArray();
    this.checked = Arrays.stream(shuffled, 0, shuffled.length / CHECKED).sorted().toArray();
  }

  /// The trees, which are none if the errors show no pattern. `training` has the predictions for
  /// all `rows`, and weights for those to learn from.
  static List<List<Node>> learn(
      BinnedRows rows, Observations training, long seed, ThreadTeam team) {
    return new ErrorTrees(training, seed).boost(rows, team);
  }

  private List<List<Node>> boost(BinnedRows rows, ThreadTeam team) {
    GbdtSettings small =
        SettingsAccess.of(
            GbdtTrainer.builder()
                .loss(Loss.gamma())
                .maxLeaves(LEAVES)
                .minLeafRows(MIN_LEAF_ROWS)
                .build());
    FittedLoss loss = new FittedLoss(small.loss(), 1, 0);
    TrainingRows learned =
        new TrainingRows(rows.matrix(), sizes, labels.without(checked).weights(), new int[0], 1, 0);
    List<GrownTree> trees = new ArrayList<>();
    int best = 0;
    float[] bestMargins = new float[sizes.length];
    double least = lossOf(bestMargins, 1);
    try (TrainingBackend backend =
        new CpuTraining(team).open(learned, loss.formula(), bestMargins.clone())) {
      Booster booster =
          new Booster(backend, rows.bins(), 1, small, loss.maxStep(), Booster.LeafRefit.NONE, team);
      while (trees.size() < Math.min(MAX_ROUNDS, best + PATIENCE)) {
        trees.addAll(booster.round(trees.size()));
        double now = lossOf(backend.margins(), 1);
        if (now < least) {
          least = now;
          best = trees.size();
          bestMargins = backend.margins().clone();
        }
      }
    }
    double stretch = bestStretch(bestMargins);
    return trees.stream()
        .limit(best)
        .map(tree -> tree.nodes().stream().map(node -> stretched(node, stretch)).toList())
        .toList();
  }

  /// Boosting that stops early has only gone part of the way, which would leave the widths too much
  /// alike.
  private double bestStretch(float[] margins) {
    double stretch = 1;
    while (stretch < MAX_STRETCH
        && lossOf(margins, stretch + STRETCH_STEP) < lossOf(margins, stretch)) {
      stretch += STRETCH_STEP;
    }
    return stretch;
  }

  /// The gamma loss of the checked rows, with the best constant added to their margins, as
  /// calibration will scale all widths anyway.
  private double lossOf(float[] margins, double stretch) {
    double weight = 0;
    double sumOfMargins = 0;
    double sumOfRatios = 0;
    for (int row : checked) {
      double margin = stretch * margins[row];
      weight += labels.weight(row);
      sumOfMargins += labels.weight(row) * margin;
      sumOfRatios += labels.weight(row) * exp(-margin) * sizes[row];
    }
    return sumOfMargins / weight + StrictMath.log(sumOfRatios / weight);
  }

  private static Node stretched(Node node, double stretch) {
    return node.body() instanceof Node.Leaf leaf
        ? new Node(new Node.Leaf((float) (stretch * leaf.value())), node.sourceId())
        : node;
  }

  private static float[] relativeSizes(float[] residuals, Labels labels) {
    double sum = 0;
    double weight = 0;
    for (int row = 0; row < residuals.length; row++) {
      sum += labels.weight(row) * (double) Math.abs(residuals[row]);
      weight += labels.weight(row);
    }
    float[] sizes = new float[residuals.length];
    for (int row = 0; row < sizes.length; row++) {
      boolean counts = sum > 0 && labels.weight(row) > 0;
      sizes[row] =
          counts ? (float) (FLOOR + (1 - FLOOR) * Math.abs(residuals[row]) * weight / sum) : 1;
    }
    return sizes;
  }
}
