package dev.cordwood.learners.quality;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.SplitMeasure;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/// How pure some clusters are in the classes of a reference. It is immutable.
///
/// Purity alone favours small clusters, so compare clusterings of about the same number.
///
/// @param <C> what names a cluster
public final class ClusterQuality<C> {
  /// The class of the rows that the reference lacks.
  private static final Object UNKNOWN = new Object();

  private final List<ClusterScore<C>> scores;
  private final int classCount;
  private final long referenceRowCount;
  private final long unclusteredRowCount;

  private ClusterQuality(Counts<C> counts, long referenceRowCount, long unclusteredRowCount) {
    if (referenceRowCount == 0) {
      throw new DataException("no row has a class in the reference");
    }
    this.referenceRowCount = referenceRowCount;
    this.unclusteredRowCount = unclusteredRowCount;
    this.classCount = counts.classes.size();
    this.scores =
        counts.byCluster.entrySet().stream()
            .map(cluster -> score(cluster.getKey(), cluster.getValue().values(), classCount))
            .sorted(Comparator.comparingDouble(ClusterScore::normalizedEntropy))
            .toList();
  }

  /// Scores one cluster number for each row against one class number for each. A negative number
  /// stands for no cluster, or for a row that the reference lacks.
  ///
  /// @throws DataException if the arrays differ in length, or no row has a class
  public static ClusterQuality<Integer> of(int[] clusters, int[] classes) {
    if (clusters.length != classes.length) {
      throw new DataException(
          clusters.length + " rows have a cluster, and " + classes.length + " have a class");
    }
    Counts<Integer> counts = new Counts<>(new TreeMap<>(), new HashSet<>());
    long known = 0;
    long unclustered = 0;
    for (int row = 0; row < clusters.length; row++) {
      if (clusters[row] >= 0) {
        counts.add(clusters[row], classes[row] < 0 ? UNKNOWN : classes[row]);
      } else if (classes[row] >= 0) {
        counts.classes.add(classes[row]);
        unclustered++;
      }
      known += classes[row] < 0 ? 0 : 1;
    }
    return new ClusterQuality<>(counts, known, unclustered);
  }

  /// Scores sets of rows against a map from rows to classes. A row counts in each cluster that has
  /// it.
  ///
  /// @throws DataException if the reference is empty
  public static <C, R> ClusterQuality<C> of(
      Map<C, ? extends Set<R>> clusters, Map<R, ?> reference) {
    Counts<C> counts = new Counts<>(new LinkedHashMap<>(), new HashSet<>(reference.values()));
    Set<R> unclustered = new HashSet<>(reference.keySet());
    clusters.forEach(
        (cluster, rows) -> {
          counts.byCluster.put(cluster, new HashMap<>());
          for (R row : rows) {
            Object label = reference.get(row);
            counts.add(cluster, label == null ? UNKNOWN : label);
            unclustered.remove(row);
          }
        });
    return new ClusterQuality<>(counts, reference.size(), unclustered.size());
  }

  /// The clusters' mean entropy in bits, weighted by size. It is 0 when each holds one class, or
  /// there are none.
  public double entropy() {
    return weightedSum(ClusterScore::entropy) / Math.max(1, clusteredRowCount());
  }

  /// The same mean of the normalised entropies.
  public double normalizedEntropy() {
    return weightedSum(ClusterScore::normalizedEntropy) / Math.max(1, clusteredRowCount());
  }

  /// From 0 to 1: the mean over the rows of 1 minus their cluster's normalised entropy. A row of
  /// the reference that is in no cluster counts as 0.
  public double quality() {
    return weightedSum(score -> 1 - score.normalizedEntropy())
        / (clusteredRowCount() + unclusteredRowCount);
  }

  /// A line for each cluster, purest first.
  public List<ClusterScore<C>> scores() {
    return scores;
  }

  /// The number of classes. Clustered rows that the reference lacks are one more.
  public int classCount() {
    return classCount;
  }

  /// The sum of the clusters' sizes.
  public long clusteredRowCount() {
    return scores.stream().mapToLong(ClusterScore::size).sum();
  }

  /// The number of rows in the reference.
  public long referenceRowCount() {
    return referenceRowCount;
  }

  private double weightedSum(ToDoubleFunction<ClusterScore<C>> measure) {
    return scores.stream().mapToDouble(score -> score.size() * measure.applyAsDouble(score)).sum();
  }

  private static <C> ClusterScore<C> score(C cluster, Collection<Long> counts, int classCount) {
    // Sorted, so that the last bits do not depend on a hash order.
    double[] weights = counts.stream().mapToDouble(Long::doubleValue).sorted().toArray();
    double entropy = SplitMeasure.INFORMATION_GAIN.impurity(weights);
    double normalized = Math.min(1, entropy / SplitMeasure.INFORMATION_GAIN.maxGain(classCount));
    return new ClusterScore<>(
        cluster, counts.stream().mapToLong(Long::longValue).sum(), entropy, normalized);
  }

  /// The rows of each class in each cluster.
  private record Counts<C>(Map<C, Map<Object, Long>> byCluster, Set<Object> classes) {
    void add(C cluster, Object label) {
      byCluster.computeIfAbsent(cluster, key -> new HashMap<>()).merge(label, 1L, Long::sum);
      classes.add(label);
    }
  }
}
