package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Float32Cuts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Every value of a number, so that the best threshold is found exactly.
final class ValueStats implements FeatureStats {
  /// One row's value.
  record Entry(double value, int label, double weight) {}

  private static final int ENTRY_BYTES = 40;

  /// For naive Bayes.
  final GaussianStats normal = new GaussianStats();

  private final ArrayList<Entry> entries = new ArrayList<>();

  @Override
  public long add(double value, int label, double weight) {
    entries.add(new Entry(value, label, weight));
    return ENTRY_BYTES + normal.add(value, label, weight);
  }

  List<Entry> entries() {
    return entries;
  }

  /// Keeps only the normal distributions.
  void dropEntries() {
    entries.clear();
    entries.trimToSize();
  }

  @Override
  public double logLikelihood(double value, int label, boolean smoothed) {
    return normal.logLikelihood(value, label, smoothed);
  }

  /// Cuts fall between different values only, as no threshold can part equal ones.
  @Override
  public @Nullable ClassSplit bestSplit(SplitMeasure measure, int classCount, double learned) {
    entries.sort(Comparator.comparingDouble(Entry::value));
    BestCut best = new BestCut(measure, normal.classWeights(classCount));
    double[] left = new double[classCount];
    for (int i = 0; i + 1 < entries.size(); i++) {
      Entry entry = entries.get(i);
      double next = entries.get(i + 1).value;
      left[entry.label] += entry.weight;
      if (entry.value < next) {
        double middle = Math.min((entry.value + next) / 2, Math.nextDown(next));
        best.offer(Float32Cuts.align(middle, entry.value, next), left);
      }
    }
    return best.result(ClassSplit.Kind.THRESHOLDS, learned);
  }

  @Override
  public FeatureStats forBayes() {
    return normal;
  }

  @Override
  public long byteSize() {
    return 3 * OBJECT_BYTES + normal.byteSize() + (long) entries.size() * ENTRY_BYTES;
  }

  @Override
  public void write(StateWriter out) {
    normal.write(out);
    out.writeList(
        entries,
        entry -> {
          out.writeDouble(entry.value);
          out.writeInt(entry.label);
          out.writeDouble(entry.weight);
        });
  }

  @Override
  public void read(StateReader in, int classCount) {
    normal.read(in, classCount);
    entries.addAll(
        in.readList(
            () ->
                new Entry(
                    in.readDouble(),
                    Objects.checkIndex(in.readInt(), classCount),
                    in.readDouble())));
  }
}
