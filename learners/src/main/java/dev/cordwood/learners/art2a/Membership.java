package dev.cordwood.learners.art2a;

import dev.cordwood.learners.art.Art;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;

/// Which rows each cluster has, and how near they are to it.
final class Membership {
  private final int[] clusterOfRow;
  private final float[] similarities;

  /// Each cluster's rows, in their order.
  private final int[][] members;

  Membership(int[] clusterOfRow, float[] similarities, int clusterCount) {
    this.clusterOfRow = clusterOfRow;
    this.similarities = similarities;
    int[] sizes = new int[clusterCount];
    Arrays.stream(clusterOfRow).filter(each -> each != Art.NONE).forEach(each -> sizes[each]++);
    members = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
    for (int row = clusterOfRow.length - 1; row >= 0; row--) {
      int cluster = clusterOfRow[row];
      if (cluster != Art.NONE) {
        members[cluster][--sizes[cluster]] = row;
      }
    }
  }

  static Membership read(StateReader in, int clusterCount) {
    Membership read = new Membership(in.readInts(), in.readFloats(), clusterCount);
    in.require(read.similarities.length == read.clusterOfRow.length, "a row has no similarity");
    in.require(Arrays.stream(read.members).allMatch(rows -> rows.length > 0), "a cluster is empty");
    return read;
  }

  void write(StateWriter out) {
    out.writeInts(clusterOfRow);
    out.writeFloats(similarities);
  }

  int[] clusters() {
    return clusterOfRow.clone();
  }

  int size(int cluster) {
    return members[Objects.checkIndex(cluster, members.length)].length;
  }

  int[] members(int cluster) {
    return members[Objects.checkIndex(cluster, members.length)].clone();
  }

  /// Nearest first, and else in their order.
  int[] ranked(int cluster) {
    return Arrays.stream(members(cluster))
        .boxed()
        .sorted(Comparator.comparingDouble(row -> -similarities[row]))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
