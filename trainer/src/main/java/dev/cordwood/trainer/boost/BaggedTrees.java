package dev.cordwood.trainer.boost;

import dev.cordwood.engine.model.Node;
import dev.cordwood.kernels.train.BinTree;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.Gradients;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.TrainingDevice;
import dev.cordwood.kernels.train.TrainingRows;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.boost.grow.GrowthRules;
import dev.cordwood.trainer.boost.grow.TreeGrower;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.tree.TreeArena;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/// Grows the trees of any round of a random forest, on a back end of its own.
///
/// Each tree is the first step of boosting under the squared loss, at a learning rate of 1, with a
/// row's derivatives multiplied by its count in the bag. A leaf is then the mean target of its
/// rows. For a class that target is 0 or 1, and the gain is the fall in Gini impurity.
final class BaggedTrees implements AutoCloseable {
  /// Rounding gives the splits of a pure leaf a gain far below this share of one row's variance.
  private static final double LEAST_GAIN = 1e-10;

  /// The split search shrinks a category's value as if it had a few more rows with a target of 0,
  /// and a leaf must be a plain mean. So an average row counts about two to this power.
  private static final int ROW_BITS = 26;

  private final TrainingRows rows;
  private final FeatureBins bins;
  private final SamplingRules sampling;
  private final boolean classifies;
  private final double[] means;
  private final double scale;
  private final TrainingBackend backend;
  private final TreeGrower grower;
  private final TreeArena tree = new TreeArena();
  private Bootstrap bag;

  BaggedTrees(
      TrainingRows rows,
      FeatureBins bins,
      FittedLoss loss,
      GbdtSettings settings,
      TrainingDevice device,
      ThreadTeam team) {
    this.rows = rows;
    this.bins = bins;
    this.sampling = settings.sampling();
    this.classifies = loss.classifies();
    this.means = new double[loss.outputCount()];
    this.bag = sampling.bootstrap(0);
    double meanWeight =
        IntStream.range(0, rows.count())
            .mapToDouble(rows::weight)
            .filter(weight -> weight > 0)
            .average()
            .orElseThrow();
    this.scale = Math.scalb(1.0, ROW_BITS - Math.getExponent(meanWeight));
    GrowthRules rules = settings.growth().scaled(scale, LEAST_GAIN * findMeansAndVariance());
    Gradients.OnHost gradients = (unused, pairs) -> derive(pairs);
    this.backend = device.open(rows, gradients, new float[rows.count() * means.length]);
    this.grower =
        new TreeGrower(backend, bins, rows.eraCount(), rules, Double.POSITIVE_INFINITY, team);
  }

  List<GrownTree> grow(int round) {
    bag = sampling.bootstrap(round);
    float[] extremes = backend.beginRound(bag.sample());
    int features = bins.features().size();
    List<GrownTree> trees = new ArrayList<>();
    for (int output = 0; output < means.length; output++) {
      float gradient = extremes[2 * output];
      float hessian = extremes[2 * output + 1];
      if (!Float.isFinite(gradient) || !Float.isFinite(hessian)) {
        throw new DataException("training overflowed; scale the targets or the weights down");
      }
      grower.grow(
          output,
          FixedPoint.covering(gradient, hessian),
          sampling.features(features, round, output),
          sampling.splitDraw(features, round, output, classifies),
          tree);
      // The bag of a tiny data set may be empty.
      finishLeaves(hessian == 0 ? means[output] : centre(output));
      List<Node> nodes = tree.nodes().stream().map(this::withTrueGain).toList();
      BinTree binned = bins.tree(output, nodes);
      backend.finishTree(binned);
      trees.add(new GrownTree(nodes, binned));
    }
    return trees;
  }

  @Override
  public void close() {
    backend.close();
  }

  private void finishLeaves(double centre) {
    for (int node = 0; node < tree.nodeCount(); node++) {
      if (tree.isLeaf(node)) {
        double mean = centre + tree.value(node);
        tree.setValue(node, classifies ? Math.clamp(mean, 0.0, 1.0) : mean);
      }
    }
  }

  private Node withTrueGain(Node node) {
    return new Node(node.body(), node.sourceId(), node.cover(), (float) (node.gain() / scale));
  }

  private void derive(float[][] pairs) {
    for (int row = 0; row < rows.count(); row++) {
      double count = scale * bag.count(row);
      for (int output = 0; output < pairs.length; output++) {
        pairs[output][2 * row] = (float) (count * (centre(output) - target(row, output)));
        pairs[output][2 * row + 1] = (float) count;
      }
    }
  }

  /// Numbers are centred, to keep their digits. Classes are not, so a pure leaf is exactly 0 or 1.
  private double centre(int output) {
    return classifies ? 0 : means[output];
  }

  private double target(int row, int output) {
    int width = rows.targets().length / rows.count();
    if (width == means.length) {
      return rows.targets()[row * width + output];
    }
    return rows.targets()[row] == output ? 1 : 0;
  }

  /// Returns the least of the outputs' variances above 0, times the mean weight of a row.
  private double findMeansAndVariance() {
    double least = Double.POSITIVE_INFINITY;
    for (int output = 0; output < means.length; output++) {
      double weight = 0;
      double squares = 0;
      for (int row = 0; row < rows.count(); row++) {
        if (rows.weight(row) > 0) {
          double deviation = target(row, output) - means[output];
          weight += rows.weight(row);
          means[output] += deviation * rows.weight(row) / weight;
          squares += rows.weight(row) * deviation * (target(row, output) - means[output]);
        }
      }
      least = squares > 0 ? Math.min(least, squares / rows.count()) : least;
    }
    return least;
  }
}
