package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Float32Cuts;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A number in bins of equal width over the range of its first values, with a branch for each bin.
final class BinStats implements FeatureStats {
  private final int binCount;
  private final int rowsBeforeBinning;

  private final ValueStats first = new ValueStats();

  /// Empty until there are enough values, and two that differ.
  private double[] edges = {};

  private final CategoryStats bins = new CategoryStats();

  BinStats(int binCount, int rowsBeforeBinning) {
    this.binCount = binCount;
    this.rowsBeforeBinning = rowsBeforeBinning;
  }

  @Override
  public long add(double value, int label, double weight) {
    if (edges.length > 0) {
      return first.normal.add(value, label, weight) + bins.add(binOf(value), label, weight);
    }
    long grown = first.add(value, label, weight);
    if (first.entries().size() % rowsBeforeBinning == 0) {
      grown -= byteSize();
      fixBins();
      grown += byteSize();
    }
    return grown;
  }

  @Override
  public double logLikelihood(double value, int label, boolean smoothed) {
    return first.logLikelihood(value, label, smoothed);
  }

  @Override
  public @Nullable ClassSplit bestSplit(SplitMeasure measure, int classCount, double learned) {
    double[][] branches = new double[edges.length + 1][];
    Arrays.setAll(branches, bin -> bins.classWeights(bin, classCount));
    return ClassSplit.of(ClassSplit.Kind.THRESHOLDS, edges, branches, measure, learned);
  }

  @Override
  public FeatureStats forBayes() {
    return first.normal;
  }

  @Override
  public long byteSize() {
    return 2 * OBJECT_BYTES
        + first.byteSize()
        + bins.byteSize()
        + (long) edges.length * Double.BYTES;
  }

  @Override
  public void write(StateWriter out) {
    first.write(out);
    out.writeDoubles(edges);
    bins.write(out);
  }

  @Override
  public void read(StateReader in, int classCount) {
    first.read(in, classCount);
    edges = in.readDoubles();
    bins.read(in, classCount);
  }

  private void fixBins() {
    DoubleSummaryStatistics range =
        first.entries().stream().mapToDouble(ValueStats.Entry::value).summaryStatistics();
    if (range.getMin() < range.getMax()) {
      double width = (range.getMax() - range.getMin()) / binCount;
      edges =
          IntStream.range(1, binCount)
              .mapToDouble(i -> Float32Cuts.alignOnGrid(range.getMin() + i * width, width))
              .toArray();
      first
          .entries()
          .forEach(entry -> bins.add(binOf(entry.value()), entry.label(), entry.weight()));
      first.dropEntries();
    }
  }

  /// A value on an edge takes the lower bin.
  private int binOf(double value) {
    int bin = 0;
    while (bin < edges.length && value > edges[bin]) {
      bin++;
    }
    return bin;
  }
}
