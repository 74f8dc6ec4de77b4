package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.kernels.train.PortableMath;
import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.common.RowRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/// The weight of each class in each category.
final class CategoryStats implements FeatureStats {
  /// By class, and then by code. A row is as long as its highest code needs.
  private double[][] weights = {};

  private double[] classTotals = {};

  @Override
  public long add(double value, int label, double weight) {
    int code = (int) value;
    long grown = 0;
    if (label >= weights.length || code >= weights[label].length) {
      grown = -byteSize();
      makeRoom(label, code);
      grown += byteSize();
    }
    weights[label][code] += weight;
    classTotals[label] += weight;
    return grown;
  }

  @Override
  public double logLikelihood(double value, int label, boolean smoothed) {
    if (label >= weights.length || classTotals[label] == 0) {
      return Double.NEGATIVE_INFINITY;
    }
    double seen = RowRules.isCode(value) ? weight((int) value, label) : 0;
    double share =
        smoothed ? (seen + 1) / (classTotals[label] + codeCount()) : seen / classTotals[label];
    return share >= Double.MIN_NORMAL ? PortableMath.log(share) : Double.NEGATIVE_INFINITY;
  }

  /// The better of a branch for each category, and the best category against the rest.
  @Override
  public @Nullable ClassSplit bestSplit(SplitMeasure measure, int classCount, double learned) {
    BestCut lone = new BestCut(measure, Arrays.copyOf(classTotals, classCount));
    List<double[]> branches = new ArrayList<>();
    DoubleStream.Builder codes = DoubleStream.builder();
    for (int code = 0, end = codeCount(); code < end; code++) {
      double[] branch = classWeights(code, classCount);
      if (ClassWeights.sum(branch) > 0) {
        lone.offer(code, branch);
        branches.add(branch);
        codes.add(code);
      }
    }
    ClassSplit twoWay = lone.result(ClassSplit.Kind.CATEGORIES, learned);
    if (branches.size() <= 2) {
      return twoWay;
    }
    branches.add(new double[classCount]);
    ClassSplit multiway =
        ClassSplit.of(
            ClassSplit.Kind.CATEGORIES,
            codes.build().toArray(),
            branches.toArray(double[][]::new),
            measure,
            learned);
    return multiway != null && (twoWay == null || multiway.merit() > twoWay.merit())
        ? multiway
        : twoWay;
  }

  @Override
  public long byteSize() {
    long bytes = 3 * OBJECT_BYTES;
    for (double[] row : weights) {
      bytes += OBJECT_BYTES + (row.length + 1L) * Double.BYTES;
    }
    return bytes;
  }

  @Override
  public void write(StateWriter out) {
    out.writeList(Arrays.asList(weights), out::writeDoubles);
    out.writeDoubles(classTotals);
  }

  @Override
  public void read(StateReader in, int classCount) {
    weights = in.readList(in::readDoubles).toArray(double[][]::new);
    classTotals = in.readDoubles(weights.length);
    in.require(weights.length <= classCount, "a feature has weights of no class");
  }

  double[] classWeights(int code, int classCount) {
    double[] branch = new double[classCount];
    for (int label = 0; label < weights.length; label++) {
      branch[label] = weight(code, label);
    }
    return branch;
  }

  private double weight(int code, int label) {
    return code < weights[label].length ? weights[label][code] : 0;
  }

  private int codeCount() {
    int count = 0;
    for (double[] row : weights) {
      count = Math.max(count, row.length);
    }
    return count;
  }

  private void makeRoom(int label, int code) {
    int known = weights.length;
    if (label >= known) {
      weights = Arrays.copyOf(weights, label + 1);
      Arrays.fill(weights, known, label + 1, new double[0]);
      classTotals = Arrays.copyOf(classTotals, label + 1);
    }
    weights[label] = Arrays.copyOf(weights[label], code + 1);
  }
}
