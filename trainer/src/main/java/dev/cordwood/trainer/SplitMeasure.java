package dev.cordwood.trainer;

import dev.cordwood.trainer.support.Checks;

/// How well a split sorts classes into its branches. Larger is better.
///
/// A split is given as the weight of each class in each branch. Rows whose value is unknown reach
/// no branch, and lower the result by their share of the weight.
public enum SplitMeasure {
  /// Gini impurity: the chance that two rows differ in class.
  GINI,
  /// Entropy, in bits.
  INFORMATION_GAIN,
  /// The information gain over the entropy of the branches' sizes, which does not favour features
  /// with many values. The unknown rows count as one more branch in that entropy.
  GAIN_RATIO;

  private static final double LN_2 = StrictMath.log(2);

  /// The Gini impurity or entropy of some class weights; 0 when there are none.
  public double impurity(double[] classWeights) {
    double total = sum(classWeights);
    double impurity = 0;
    for (double weight : classWeights) {
      if (weight > 0) {
        double share = weight / total;
        impurity += this == GINI ? share * (1 - share) : -share * StrictMath.log(share) / LN_2;
      }
    }
    return impurity;
  }

  /// By how much the split lowers the impurity, or for [#GAIN_RATIO] that ratio. It is 0 when no
  /// two branches have weight.
  public double gain(double[][] branches, double unknownWeight) {
    double[] sizes = sizes(branches, unknownWeight);
    double[] whole = new double[branches.length == 0 ? 0 : branches[0].length];
    int filled = 0;
    for (int branch = 0; branch < branches.length; branch++) {
      filled += sizes[branch] > 0 ? 1 : 0;
      for (int label = 0; label < whole.length; label++) {
        whole[label] += branches[branch][label];
      }
    }
    if (filled < 2) {
      return 0;
    }
    double known = sum(whole);
    double drop = Math.max(0, impurity(whole) - remainder(branches, sizes) / known);
    double gain = drop * (known / (known + unknownWeight));
    return this == GAIN_RATIO && gain > 0 ? gain / impurity(sizes) : gain;
  }

  /// The Gini purity of the branches, from 0 to 1: unlike a gain, it can be compared between nodes.
  public static double giniPurity(double[][] branches, double unknownWeight) {
    double[] sizes = sizes(branches, unknownWeight);
    double total = sum(sizes);
    return total == 0 ? 0 : (total - unknownWeight - GINI.remainder(branches, sizes)) / total;
  }

  /// The largest gain that a split of that many classes can have.
  public double maxGain(int classCount) {
    int classes = Math.max(classCount, 2);
    return switch (this) {
      case GINI -> 1 - 1.0 / classes;
      case INFORMATION_GAIN -> StrictMath.log(classes) / LN_2;
      case GAIN_RATIO -> 1;
    };
  }

  private double remainder(double[][] branches, double[] sizes) {
    double remainder = 0;
    for (int branch = 0; branch < branches.length; branch++) {
      remainder += sizes[branch] * impurity(branches[branch]);
    }
    return remainder;
  }

  /// Each branch's weight, and then the unknown weight.
  private static double[] sizes(double[][] branches, double unknownWeight) {
    double[] sizes = new double[branches.length + 1];
    for (int branch = 0; branch < branches.length; branch++) {
      if (branches[branch].length != branches[0].length) {
        throw new IllegalArgumentException("the branches do not have the same number of classes");
      }
      sizes[branch] = sum(branches[branch]);
    }
    sizes[branches.length] = Checks.notNegative("the unknown weight", unknownWeight);
    return sizes;
  }

  private static double sum(double[] weights) {
    double sum = 0;
    for (double weight : weights) {
      sum += Checks.notNegative("a class weight", weight);
    }
    return sum;
  }
}
