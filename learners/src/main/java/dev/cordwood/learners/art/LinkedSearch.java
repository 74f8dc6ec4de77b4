package dev.cordwood.learners.art;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// DDVFA's search: whole clusters compete, and then the winner's boxes do.
final class LinkedSearch implements CategorySearch {
  private final Categories categories;
  private final ArtSettings settings;
  private final CandidateScores boxScores = new CandidateScores();
  private final CandidateScores clusterScores = new CandidateScores();

  /// The categories of each cluster, oldest first.
  private final List<int[]> members = new ArrayList<>();

  /// The box around each cluster.
  private Boxes hulls;

  private double[] sorted = new double[0];

  LinkedSearch(Categories categories, ArtSettings settings) {
    this.categories = categories;
    this.settings = settings;
    this.hulls = new Boxes(categories.boxes.featureCount);
    refresh();
  }

  @Override
  public int learn(double[] code, int label, double weight) {
    int cluster = find(code, 0, false);
    int category =
        cluster == Art.NONE || !categories.admits(cluster, label)
            ? categories.addCluster(label, code, weight)
            : learnInside(cluster, code, weight);
    note(category);
    return category;
  }

  @Override
  public int find(double[] code, double excess, boolean fallBack) {
    if (settings.linkage() == Linkage.CENTROID) {
      clusterScores.measure(settings, hulls, code, excess);
    } else {
      boxScores.measure(settings, categories.boxes, code, excess);
      clusterScores.resize(members.size());
      for (int cluster = 0; cluster < members.size(); cluster++) {
        clusterScores.activations[cluster] = link(boxScores.activations, members.get(cluster));
        clusterScores.matches[cluster] = link(boxScores.matches, members.get(cluster));
      }
    }
    int winner = clusterScores.winner(settings.lowerVigilance());
    return winner == Art.NONE && fallBack ? clusterScores.winner(0) : winner;
  }

  @Override
  public void refresh() {
    hulls = new Boxes(hulls.featureCount);
    for (int category = 0; category < categories.count(); category++) {
      note(category);
    }
  }

  private int learnInside(int cluster, double[] code, double weight) {
    if (settings.linkage() == Linkage.CENTROID) {
      boxScores.measure(settings, categories.boxes, code, 0);
    }
    for (int category = 0; category < categories.count(); category++) {
      if (categories.clusterOf(category) != cluster) {
        boxScores.fail(category);
      }
    }
    int winner = boxScores.winner(settings.vigilance());
    return winner == Art.NONE
        ? categories.addTo(cluster, code, weight)
        : categories.update(winner, code, weight);
  }

  /// Brings the members and the hulls up to date with a category that is new or has grown.
  private void note(int category) {
    int cluster = categories.clusterOf(category);
    if (cluster == members.size()) {
      members.add(new int[] {category});
    }
    int[] known = members.get(cluster);
    if (category > known[known.length - 1]) {
      int[] longer = Arrays.copyOf(known, known.length + 1);
      longer[known.length] = category;
      members.set(cluster, longer);
    }
    if (cluster == hulls.count()) {
      int unused = hulls.add(categories.boxes.weights(category), 1);
    }
    hulls.enclose(cluster, categories.boxes, category);
  }

  private double link(double[] scores, int[] cluster) {
    return switch (settings.linkage()) {
      case SINGLE -> largest(scores, cluster, 1);
      case COMPLETE -> -largest(scores, cluster, -1);
      case AVERAGE -> mean(scores, cluster, false);
      case WEIGHTED -> mean(scores, cluster, true);
      case MEDIAN -> median(scores, cluster);
      case CENTROID -> throw new AssertionError("hulls are scored directly");
    };
  }

  private static double largest(double[] scores, int[] cluster, double sign) {
    double largest = Double.NEGATIVE_INFINITY;
    for (int category : cluster) {
      largest = Math.max(largest, sign * scores[category]);
    }
    return largest;
  }

  private double mean(double[] scores, int[] cluster, boolean weighted) {
    double sum = 0;
    double total = 0;
    for (int category : cluster) {
      double weight = weighted ? categories.support(category) : 1;
      sum += weight * scores[category];
      total += weight;
    }
    return sum / total;
  }

  private double median(double[] scores, int[] cluster) {
    int size = cluster.length;
    if (sorted.length < size) {
      sorted = new double[2 * size];
    }
    for (int i = 0; i < size; i++) {
      sorted[i] = scores[cluster[i]];
    }
    Arrays.sort(sorted, 0, size);
    return (sorted[(size - 1) / 2] + sorted[size / 2]) / 2;
  }
}
