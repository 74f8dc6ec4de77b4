package dev.cordwood.learners.art;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.Arrays;

/// What a network has learned: boxes, each in one cluster. A cluster has a label, which is its
/// class or else its own number.
final class Categories {
  final Boxes boxes;

  private final ArtSettings settings;
  private int[] clusters = new int[0];
  private double[] supports = new double[0];
  private int[] clusterLabels = new int[0];
  private int clusterCount;

  Categories(ArtSettings settings, int featureCount) {
    this.settings = settings;
    this.boxes = new Boxes(featureCount);
  }

  static Categories read(StateReader in, ArtSettings settings, int featureCount) {
    Categories read = new Categories(settings, featureCount);
    read.clusterLabels = in.readInts();
    read.clusters = in.readInts();
    read.supports = in.readDoubles(read.clusters.length);
    for (int category = 0; category < read.clusters.length; category++) {
      int cluster = read.clusters[category];
      in.require(cluster >= 0 && cluster <= read.clusterCount, "a cluster is out of order");
      read.clusterCount = Math.max(read.clusterCount, cluster + 1);
      in.require(read.supports[category] > 0, "a box has learned no row");
      double[] weights = in.readDoubles(2 * featureCount);
      in.require(
          Arrays.stream(weights).allMatch(weight -> weight >= 0 && weight <= 1),
          "a box lies outside the ranges");
      int unused = read.boxes.add(weights, 1);
    }
    in.require(read.clusterCount == read.clusterLabels.length, "not every cluster has one label");
    return read;
  }

  void write(StateWriter out) {
    out.writeInts(Arrays.copyOf(clusterLabels, clusterCount));
    out.writeInts(Arrays.copyOf(clusters, count()));
    out.writeDoubles(Arrays.copyOf(supports, count()));
    for (int category = 0; category < count(); category++) {
      out.writeDoubles(boxes.weights(category));
    }
  }

  int count() {
    return boxes.count();
  }

  int clusterCount() {
    return clusterCount;
  }

  int clusterOf(int category) {
    return clusters[category];
  }

  int labelOf(int cluster) {
    return clusterLabels[cluster];
  }

  /// The weight of the rows that a category has learned.
  double support(int category) {
    return supports[category];
  }

  /// Whether a row with this label, or with [Art#NONE], may join the cluster.
  boolean admits(int cluster, int label) {
    return label == Art.NONE || label == clusterLabels[cluster];
  }

  /// Each of the three ways to learn a row returns the category that took it.
  int update(int category, double[] code, double weight) {
    boxes.grow(category, code, settings.step(weight));
    supports[category] += weight;
    return category;
  }

  int addTo(int cluster, double[] code, double weight) {
    int category = boxes.add(code, settings.uncommitted() ? settings.step(weight) : 1);
    if (category == clusters.length) {
      clusters = Arrays.copyOf(clusters, 2 * category + 4);
      supports = Arrays.copyOf(supports, clusters.length);
    }
    clusters[category] = cluster;
    supports[category] = weight;
    return category;
  }

  int addCluster(int label, double[] code, double weight) {
    if (clusterCount == clusterLabels.length) {
      clusterLabels = Arrays.copyOf(clusterLabels, 2 * clusterCount + 4);
    }
    clusterLabels[clusterCount] = label == Art.NONE ? clusterCount : label;
    return addTo(clusterCount++, code, weight);
  }
}
