package dev.cordwood.learners.art2a;

import dev.cordwood.learners.art.Art;
import java.util.Arrays;

/// The clusters' unit vectors, held by feature. A row's cosines with all of them then build up side
/// by side, which vectorises and still adds each one's products in the order of the features.
final class Prototypes {
  private final float[][] byFeature;
  private int count;

  Prototypes(int width) {
    byFeature = new float[width][0];
  }

  int count() {
    return count;
  }

  /// Returns the new cluster's number.
  int add(float[] vector) {
    if (count == byFeature[0].length) {
      Arrays.setAll(byFeature, feature -> Arrays.copyOf(byFeature[feature], 2 * count + 8));
    }
    set(count, vector);
    return count++;
  }

  float[] get(int cluster) {
    float[] vector = new float[byFeature.length];
    get(cluster, vector);
    return vector;
  }

  void get(int cluster, float[] vector) {
    for (int feature = 0; feature < byFeature.length; feature++) {
      vector[feature] = byFeature[feature][cluster];
    }
  }

  void set(int cluster, float[] vector) {
    for (int feature = 0; feature < byFeature.length; feature++) {
      byFeature[feature][cluster] = vector[feature];
    }
  }

  /// Sets a direction's cosine with each cluster, and returns the first cluster with the largest.
  int nearest(float[] direction, float[] cosines) {
    Arrays.fill(cosines, 0, count, 0);
    for (int feature = 0; feature < byFeature.length; feature++) {
      float component = direction[feature];
      if (component > 0) {
        float[] weights = byFeature[feature];
        for (int cluster = 0; cluster < count; cluster++) {
          cosines[cluster] = Math.fma(component, weights[cluster], cosines[cluster]);
        }
      }
    }
    int nearest = 0;
    for (int cluster = 1; cluster < count; cluster++) {
      if (cosines[cluster] > cosines[nearest]) {
        nearest = cluster;
      }
    }
    return nearest;
  }

  /// Drops the clusters that no row is in, renumbers the rows' clusters to suit, and returns
  /// whether any were dropped.
  boolean dropEmpty(int[] clusterOfRow) {
    boolean[] used = new boolean[count];
    Arrays.stream(clusterOfRow).filter(cluster -> cluster >= 0).forEach(each -> used[each] = true);
    int[] renumbered = new int[count];
    count = 0;
    for (int cluster = 0; cluster < used.length; cluster++) {
      if (used[cluster]) {
        set(count, get(cluster));
        renumbered[cluster] = count++;
      }
    }
    Arrays.setAll(
        clusterOfRow, row -> clusterOfRow[row] < 0 ? Art.NONE : renumbered[clusterOfRow[row]]);
    return count < used.length;
  }
}
