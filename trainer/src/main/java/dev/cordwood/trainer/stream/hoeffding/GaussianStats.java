package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.kernels.train.PortableMath;
import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Float32Cuts;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// A number as a normal distribution for each class, from which thresholds are estimated.
final class GaussianStats implements FeatureStats {
  private static final int THRESHOLDS = 10;
  private static final double LOG_TWO_PI = StrictMath.log(2 * Math.PI);

  // A class's fields.
  private static final int WEIGHT = 0;
  private static final int MEAN = 1;
  private static final int SQUARES = 2;
  private static final int MIN = 3;
  private static final int MAX = 4;
  private static final int FIELDS = 5;

  private double[] moments = new double[2 * FIELDS];

  @Override
  public long add(double value, int label, double weight) {
    int at = label * FIELDS;
    int added = Math.max(0, at + FIELDS - moments.length);
    if (added > 0) {
      moments = Arrays.copyOf(moments, at + FIELDS);
    }
    double[] own = moments;
    if (own[at + WEIGHT] == 0) {
      own[at + MEAN] = value;
      own[at + MIN] = value;
      own[at + MAX] = value;
    }
    own[at + WEIGHT] += weight;
    double offset = value - own[at + MEAN];
    own[at + MEAN] += offset * (weight / own[at + WEIGHT]);
    own[at + SQUARES] += weight * offset * (value - own[at + MEAN]);
    own[at + MIN] = value < own[at + MIN] ? value : own[at + MIN];
    own[at + MAX] = value > own[at + MAX] ? value : own[at + MAX];
    return (long) added * Double.BYTES;
  }

  @Override
  public double logLikelihood(double value, int label, boolean smoothed) {
    int at = label * FIELDS;
    if (at >= moments.length || moments[at + WEIGHT] == 0) {
      return Double.NEGATIVE_INFINITY;
    }
    double variance = variance(at);
    if (variance < Double.MIN_NORMAL) {
      return value == moments[at + MEAN] ? 0 : Double.NEGATIVE_INFINITY;
    }
    double offset = value - moments[at + MEAN];
    return -0.5 * (offset * offset / variance + PortableMath.log(variance) + LOG_TWO_PI);
  }

  @Override
  public @Nullable ClassSplit bestSplit(SplitMeasure measure, int classCount, double learned) {
    double[] whole = classWeights(classCount);
    double[] deviations = new double[classCount];
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;
    for (int at = 0; at < moments.length; at += FIELDS) {
      if (moments[at + WEIGHT] > 0) {
        min = Math.min(min, moments[at + MIN]);
        max = Math.max(max, moments[at + MAX]);
        deviations[at / FIELDS] = Math.sqrt(variance(at));
      }
    }
    BestCut best = new BestCut(measure, whole);
    double[] left = new double[classCount];
    for (int i = 1; i <= THRESHOLDS && min < max; i++) {
      double step = (max - min) / (THRESHOLDS + 1);
      double threshold = Float32Cuts.alignOnGrid(min + i * step, step);
      for (int label = 0; label < classCount; label++) {
        left[label] =
            whole[label] == 0
                ? 0
                : whole[label] * shareUpTo(threshold, label * FIELDS, deviations[label]);
      }
      best.offer(threshold, left);
    }
    return best.result(ClassSplit.Kind.THRESHOLDS, learned);
  }

  @Override
  public long byteSize() {
    return 2 * OBJECT_BYTES + (long) moments.length * Double.BYTES;
  }

  @Override
  public void write(StateWriter out) {
    out.writeDoubles(moments);
  }

  @Override
  public void read(StateReader in, int classCount) {
    moments = in.readDoubles();
    in.require(
        moments.length % FIELDS == 0 && moments.length <= classCount * FIELDS,
        "a feature has moments of no class");
  }

  double[] classWeights(int classCount) {
    double[] weights = new double[classCount];
    for (int at = 0; at < moments.length; at += FIELDS) {
      weights[at / FIELDS] = moments[at + WEIGHT];
    }
    return weights;
  }

  /// The sample variance, with a weight standing for that many rows.
  private double variance(int at) {
    return moments[at + WEIGHT] > 1
        ? Math.max(0, moments[at + SQUARES]) / (moments[at + WEIGHT] - 1)
        : 0;
  }

  private double shareUpTo(double threshold, int at, double deviation) {
    if (threshold < moments[at + MIN] || threshold >= moments[at + MAX]) {
      return threshold < moments[at + MIN] ? 0 : 1;
    }
    double offset = threshold - moments[at + MEAN];
    return deviation > 0 ? normalDistribution(offset / deviation) : offset < 0 ? 0 : 1;
  }

  /// Abramowitz and Stegun's formula 26.2.17, which is within 1e-7.
  private static double normalDistribution(double z) {
    double t = 1 / (1 + 0.2316419 * Math.abs(z));
    double series =
        t
            * (0.319381530
                + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
    double tail = series * PortableMath.exp(-0.5 * (z * z + LOG_TWO_PI));
    return z < 0 ? tail : 1 - tail;
  }
}
