package dev.cordwood.trainer.boost.grow;

import static dev.cordwood.kernels.train.CategoryGuards.CATEGORY_L2;
import static dev.cordwood.kernels.train.CategoryGuards.MAX_ONE_AGAINST_REST;

import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.FeatureSums;
import dev.cordwood.kernels.train.Histograms;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/// Finds a leaf's best split on one feature, by moving bins to the left side one at a time.
final class SplitSearch {
  /// A gain below this share of the leaf's own is rounding error.
  private static final double NOISE = 1e-12;

  private final GrowthRules rules;
  private final NewtonStep newton;
  private final OpenLeaf leaf;
  private final int feature;
  private final int binCount;
  private final int direction;
  private final FeatureSums bins;
  private final long[] sums;
  private final int start;
  private final double parentGain;
  private final @Nullable EraVotes eras;

  private long leftGradient;
  private long leftHessian;
  private long leftCount;

  private int bestAgreement;
  private double bestGain;
  private long bestGradient;
  private long bestHessian;
  private long bestCount;

  SplitSearch(
      GrowthRules rules,
      NewtonStep newton,
      int eraCount,
      OpenLeaf leaf,
      FeatureSums bins,
      int feature) {
    this.rules = rules;
    this.newton = newton;
    this.leaf = leaf;
    this.feature = feature;
    this.bins = bins;
    this.binCount = bins.binCount();
    this.direction = rules.monotone().isEmpty() ? 0 : rules.monotone().getOrDefault(feature, 0);
    this.eras = eraCount > 1 ? new EraVotes(newton, bins, eraCount) : null;
    this.sums = eras == null ? bins.histogram() : eras.pooled();
    this.start = eras == null ? bins.start() : 0;
    this.parentGain =
        newton.gain(leaf.sums.gradient(), leaf.sums.hessian(), rules.l2(), leaf.value);
    this.bestGain = gainToBeat();
  }

  /// Missing values go to the side that gains more. Where the leaf has none, they go with the bin
  /// of `absent` entries, or with the most rows if that is their own. A split that cannot beat the
  /// `rival` may be passed over.
  @Nullable SplitCandidate amongNumbers(
      int absent, @Nullable SplitCandidate rival, CutScreen screen) {
    boolean hasMissing = count(FeatureCuts.MISSING_BIN) > 0;
    boolean triesRight = true;
    boolean triesLeft = hasMissing;
    if (rival != null && isUnconstrained()) {
      screen.load(sums, start, binCount);
      triesRight = !screen.rulesOut(false, leaf.sums, rival.gain() + parentGain);
      triesLeft = hasMissing && !screen.rulesOut(true, leaf.sums, rival.gain() + parentGain);
    }
    int last = triesRight ? lastLeftBin(false) : 0;
    int lastWithMissing = triesLeft ? lastLeftBin(true) : 0;
    if (last == 0 && lastWithMissing == 0) {
      return null;
    }
    BitSet left = new BitSet();
    left.set(1, 1 + bins.binAt(lastWithMissing > 0 ? lastWithMissing : last));
    left.set(
        FeatureCuts.MISSING_BIN,
        hasMissing
            ? lastWithMissing > 0
            : absent != FeatureCuts.MISSING_BIN
                ? left.get(absent)
                : 2 * bestCount > leaf.sums.count());
    return best(left, rules.l2());
  }

  /// Cuts of the ordered categories are `groupRows` rows apart at least. Where the leaf has no
  /// missing values, they go with the bin of `absent` entries.
  @Nullable SplitCandidate amongCategories(int groupRows, int absent) {
    BitSet left = new BitSet();
    double l2 = rules.l2();
    if (binCount <= MAX_ONE_AGAINST_REST + 1) {
      for (int bin = 0; bin < binCount; bin++) {
        clear();
        moveLeft(bin);
        if (improves(l2)) {
          left.clear();
          left.set(bin);
        }
      }
    } else {
      l2 += CATEGORY_L2;
      if (leaf.sums.count() >= 2L * groupRows) {
        for (CategoryOrder end :
            CategoryOrder.ends(sums, start, binCount, leaf.sums, newton, groupRows)) {
          scanCategories(end, groupRows, l2, left);
        }
      }
    }
    if (left.isEmpty()) {
      return null;
    }
    if (count(FeatureCuts.MISSING_BIN) == 0 && left.get(absent)) {
      left.set(FeatureCuts.MISSING_BIN);
    }
    // A forest sends unknown categories right, and they share the bin of missing values.
    if (left.get(FeatureCuts.MISSING_BIN)) {
      left.flip(0, binCount);
      bestGradient = leaf.sums.gradient() - bestGradient;
      bestHessian = leaf.sums.hessian() - bestHessian;
      bestCount = leaf.sums.count() - bestCount;
    }
    return best(left, l2);
  }

  /// The last bin on the left of the best split that improves on those before it, or 0.
  private int lastLeftBin(boolean missingGoesLeft) {
    startWith(missingGoesLeft);
    if (isUnconstrained()) {
      int best = moveToBestCut();
      if (best == 0 || staysWithinBounds()) {
        return best > 0 && improves(rules.l2()) ? best : 0;
      }
      // A bounded value gains less than that search assumed, so another cut may be better.
      startWith(missingGoesLeft);
    }
    int last = 0;
    for (int bin = 1; bin < binCount; bin++) {
      if (count(bin) > 0) {
        moveLeft(bin);
        last = improves(rules.l2()) ? bin : last;
      }
    }
    return last;
  }

  private void startWith(boolean missingGoesLeft) {
    clear();
    if (missingGoesLeft) {
      moveLeft(FeatureCuts.MISSING_BIN);
    }
  }

  private boolean staysWithinBounds() {
    return staysWithinBounds(leftGradient, leftHessian)
        && staysWithinBounds(
            leaf.sums.gradient() - leftGradient, leaf.sums.hessian() - leftHessian);
  }

  private boolean staysWithinBounds(long gradient, long hessian) {
    double value = newton.value(gradient, hessian, rules.l2(), leaf.low, leaf.high);
    return value > leaf.low && value < leaf.high;
  }

  private boolean isUnconstrained() {
    return eras == null && rules.l1() == 0 && rules.monotone().isEmpty();
  }

  /// Moves bins left up to the cut with the largest `G^2 / (H + l2)` summed over both sides, and
  /// returns the last of them, or 0. It is the search's inner loop, so it compares without
  /// dividing.
  private int moveToBestCut() {
    long[] sums = this.sums;
    GradientSums all = leaf.sums;
    double l2 = newton.inHessianUnits(rules.l2());
    long minHessian = newton.minHessian();
    int minRows = rules.minLeafRows();
    long gradient = leftGradient;
    long hessian = leftHessian;
    long count = leftCount;
    double bestScore = 0;
    int best = 0;
    for (int bin = 1, at = start + Histograms.SUMS; bin < binCount; bin++, at += Histograms.SUMS) {
      gradient += sums[at + Histograms.GRADIENT];
      hessian += sums[at + Histograms.HESSIAN];
      count += sums[at + Histograms.COUNT];
      if (all.count() - count < minRows || all.hessian() - hessian < minHessian) {
        break;
      }
      double left = (double) gradient;
      double right = (double) (all.gradient() - gradient);
      double leftCurve = hessian + l2;
      double rightCurve = all.hessian() - hessian + l2;
      double numerator = left * left * rightCurve + right * right * leftCurve;
      if (numerator > bestScore * (leftCurve * rightCurve)
          && count >= minRows
          && hessian >= minHessian
          && sums[at + Histograms.COUNT] > 0) {
        bestScore = numerator / (leftCurve * rightCurve);
        best = bin;
        leftGradient = gradient;
        leftHessian = hessian;
        leftCount = count;
      }
    }
    return best;
  }

  private void scanCategories(CategoryOrder order, int groupRows, double l2, BitSet best) {
    clear();
    long lastTried = 0;
    int taken = 0;
    for (int i = 0; i < order.size(); i++) {
      moveLeft(order.bin(i));
      if (leftCount - lastTried >= groupRows && leaf.sums.count() - leftCount >= groupRows) {
        lastTried = leftCount;
        taken = improves(l2) ? i + 1 : taken;
      }
    }
    if (taken > 0) {
      best.clear();
      for (int i = 0; i < taken; i++) {
        best.set(order.bin(i));
      }
    }
  }

  private long count(int bin) {
    return sums[start + bin * Histograms.SUMS + Histograms.COUNT];
  }

  private void clear() {
    leftGradient = 0;
    leftHessian = 0;
    leftCount = 0;
    if (eras != null) {
      eras.clear();
    }
  }

  private void moveLeft(int bin) {
    int at = start + bin * Histograms.SUMS;
    leftGradient += sums[at + Histograms.GRADIENT];
    leftHessian += sums[at + Histograms.HESSIAN];
    leftCount += sums[at + Histograms.COUNT];
    if (eras != null) {
      eras.moveLeft(bin);
    }
  }

  /// Whether the present sides are allowed and strictly better than the best so far, which they
  /// then become.
  private boolean improves(double l2) {
    long rightGradient = leaf.sums.gradient() - leftGradient;
    long rightHessian = leaf.sums.hessian() - leftHessian;
    if (!newton.allowsLeaf(leftHessian, leftCount)
        || !newton.allowsLeaf(rightHessian, leaf.sums.count() - leftCount)) {
      return false;
    }
    double leftValue = newton.value(leftGradient, leftHessian, l2, leaf.low, leaf.high);
    double rightValue = newton.value(rightGradient, rightHessian, l2, leaf.low, leaf.high);
    double gain =
        newton.gain(leftGradient, leftHessian, l2, leftValue)
            + newton.gain(rightGradient, rightHessian, l2, rightValue)
            - parentGain;
    int agreement = 0;
    if (eras != null) {
      eras.vote(l2);
      gain = eras.meanGain();
      agreement = gain > gainToBeat() && eras.agreeBy(rules.eraAgreement()) ? eras.agreement() : -1;
    }
    boolean better = agreement == bestAgreement ? gain > bestGain : agreement > bestAgreement;
    if (!better || direction * (rightValue - leftValue) < 0) {
      return false;
    }
    bestAgreement = agreement;
    bestGain = gain;
    bestGradient = leftGradient;
    bestHessian = leftHessian;
    bestCount = leftCount;
    return true;
  }

  private double gainToBeat() {
    return rules.minGain() + NOISE * Math.abs(parentGain);
  }

  private SplitCandidate best(BitSet leftBins, double l2) {
    GradientSums left = new GradientSums(bestGradient, bestHessian, bestCount);
    GradientSums right = leaf.sums.minus(left);
    return new SplitCandidate(
        new BinTest(feature, leftBins),
        bestAgreement,
        bestGain,
        left,
        newton.value(left.gradient(), left.hessian(), l2, leaf.low, leaf.high),
        newton.value(right.gradient(), right.hessian(), l2, leaf.low, leaf.high));
  }
}
