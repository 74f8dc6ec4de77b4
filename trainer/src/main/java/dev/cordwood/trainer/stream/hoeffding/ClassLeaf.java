package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.engine.model.Link;
import dev.cordwood.kernels.train.PortableMath;
import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.HoeffdingTree;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/// A leaf that predicts a class: by its majority, or while it is awake, by naive Bayes over its
/// statistics.
final class ClassLeaf extends Leaf {
  /// Less than this is rounding.
  private static final double LEAST_MERIT = 1e-10;

  /// A likelihood below this is 0 in float64.
  private static final double LOG_OF_LEAST = StrictMath.log(Double.MIN_VALUE);

  private static final FeatureStats[] NO_STATS = {};

  /// By how much more weight the tree-wide model has been right here than the leaf itself. The
  /// [ClassGrower] keeps and stores it.
  double treeWideLead;

  /// With what its parent expected to send here.
  private double[] classWeights;

  private FeatureStats[] stats = NO_STATS;

  // Since it woke.
  private double majorityRight;
  private double bayesRight;

  ClassLeaf(int depth, double[] classWeights) {
    super(depth);
    this.classWeights = classWeights;
  }

  /// `newStats` makes empty statistics for a feature.
  static ClassLeaf read(
      StateReader in, int featureCount, int classCount, IntFunction<FeatureStats> newStats) {
    ClassLeaf leaf = new ClassLeaf(in.readInt(), in.readDoubles());
    in.require(leaf.classWeights.length <= classCount, "a leaf has weights of no class");
    leaf.wake(readFeatures(in, featureCount), newStats);
    for (FeatureStats each : leaf.stats) {
      each.read(in, classCount);
    }
    leaf.learned = in.readDouble();
    leaf.learnedAtLastTry = in.readDouble();
    leaf.majorityRight = in.readDouble();
    leaf.bayesRight = in.readDouble();
    return leaf;
  }

  @Override
  void write(StateWriter out) {
    out.writeInt(depth);
    out.writeDoubles(classWeights);
    out.writeInts(features);
    for (FeatureStats each : stats) {
      each.write(out);
    }
    out.writeDouble(learned);
    out.writeDouble(learnedAtLastTry);
    out.writeDouble(majorityRight);
    out.writeDouble(bayesRight);
  }

  /// Starts empty statistics of these features.
  void wake(int[] watched, IntFunction<FeatureStats> newStats) {
    watch(watched);
    stats = new FeatureStats[watched.length];
    Arrays.setAll(stats, i -> newStats.apply(watched[i]));
    majorityRight = 0;
    bayesRight = 0;
  }

  /// For a leaf that will go on predicting, but never split.
  void keepOnlyBayesStats() {
    Arrays.setAll(stats, i -> stats[i].forBayes());
  }

  @Override
  void sleep() {
    features = NO_FEATURES;
    stats = NO_STATS;
  }

  @Override
  double weight() {
    return ClassWeights.sum(classWeights);
  }

  /// The weight that its majority gets wrong.
  @Override
  double promise() {
    return weight() - classWeights[Link.argmax(classWeights)];
  }

  @Override
  boolean isMixed() {
    return classesSeen() > 1;
  }

  /// The classes that have weight here.
  int classesSeen() {
    int seen = 0;
    for (double weight : classWeights) {
      seen += weight > 0 ? 1 : 0;
    }
    return seen;
  }

  @Override
  long bareBytes() {
    return BARE_BYTES + (long) classWeights.length * Double.BYTES;
  }

  @Override
  long statsBytes() {
    long bytes = (long) features.length * Integer.BYTES;
    for (FeatureStats each : stats) {
      bytes += each.byteSize();
    }
    return bytes;
  }

  /// Notes which way of predicting gets a row right, before it is learned, and returns the class
  /// that the leaf would have predicted.
  int test(
      double[] row, int label, double weight, HoeffdingSettings settings, Posterior posterior) {
    int majority = Link.argmax(classWeights);
    if (settings.leaves() == HoeffdingTree.Leaves.MAJORITY || !isAwake()) {
      return majority;
    }
    int likeliest = posterior.likeliest(this, row);
    int bayes = likeliest == Posterior.NO_CLASS ? majority : likeliest;
    int predicted = usesBayes(settings.leaves()) ? bayes : majority;
    // An empty leaf gives the benefit of the doubt to the simpler rule.
    majorityRight += majority == label || classWeights[majority] == 0 ? weight : 0;
    bayesRight += bayes == label ? weight : 0;
    return predicted;
  }

  /// Returns by how many bytes the leaf has grown.
  long learn(double[] row, int label, double weight) {
    long grown = 0;
    if (label >= classWeights.length) {
      grown = (label + 1L - classWeights.length) * Double.BYTES;
      classWeights = Arrays.copyOf(classWeights, label + 1);
    }
    classWeights[label] += weight;
    learned += weight;
    for (int i = 0; i < features.length; i++) {
      double value = row[features[i]];
      if (!Double.isNaN(value)) {
        grown += stats[i].add(value, label, weight);
      }
    }
    return grown;
  }

  @Override
  void forgetInheritance() {
    Arrays.fill(classWeights, 0);
  }

  /// Null when no split gains anything.
  @Nullable BestSplit<ClassSplit> bestSplit(SplitMeasure measure, int classCount) {
    return bestOf(
        i -> stats[i].bestSplit(measure, classCount, learned), ClassSplit::merit, LEAST_MERIT);
  }

  /// Fills `shares`, which has room for each class.
  double[] shares(double[] shares) {
    System.arraycopy(classWeights, 0, shares, 0, classWeights.length);
    Arrays.fill(shares, classWeights.length, shares.length, 0);
    return ClassWeights.normalize(shares);
  }

  boolean usesBayes(HoeffdingTree.Leaves kind) {
    return isAwake()
        && switch (kind) {
          case MAJORITY -> false;
          case NAIVE_BAYES -> true;
          case ADAPTIVE_NAIVE_BAYES -> bayesRight >= majorityRight;
        };
  }

  /// Fills `scores`, which has room for each class.
  double[] logPosterior(double[] row, boolean smoothed, double[] scores) {
    for (int label = 0; label < scores.length; label++) {
      if (label >= classWeights.length || classWeights[label] < Double.MIN_NORMAL) {
        scores[label] = Double.NEGATIVE_INFINITY;
        continue;
      }
      double score = PortableMath.log(classWeights[label]);
      for (int i = 0; i < features.length; i++) {
        double value = row[features[i]];
        double likelihood =
            Double.isNaN(value) ? 0 : stats[i].logLikelihood(value, label, smoothed);
        score += smoothed || likelihood > LOG_OF_LEAST ? likelihood : 0;
      }
      scores[label] = score;
    }
    return scores;
  }
}
