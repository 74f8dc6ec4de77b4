package dev.cordwood.data.chart;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/// A bounded random sample of rows that come in groups. When it is full, the group with the most
/// rows in it gives up about half of them, so rare groups stay whole. The same rows give the same
/// sample.
final class GroupSample {
  static final class Group {
    private final int number;
    private final List<double[]> rows = new ArrayList<>();
    private long rowCount;
    private double keptShare = 1;

    private Group(int number) {
      this.number = number;
    }

    int number() {
      return number;
    }

    /// The rows that were kept.
    List<double[]> rows() {
      return rows;
    }

    /// The number of rows that were offered.
    long rowCount() {
      return rowCount;
    }
  }

  private final int capacity;
  private final Map<Integer, Group> groups = new TreeMap<>();
  private final SplittableRandom random = new SplittableRandom(0);
  private int keptCount;

  /// Whether every kept row is the only one of its group, which leaves nothing to thin.
  private boolean saturated;

  GroupSample(int capacity) {
    this.capacity = capacity;
  }

  void add(double[] row, int number) {
    Group group = groups.computeIfAbsent(number, Group::new);
    group.rowCount++;
    if (saturated || random.nextDouble() >= group.keptShare) {
      return;
    }
    group.rows.add(row.clone());
    keptCount++;
    while (keptCount > capacity) {
      Group fullest = Collections.max(groups(), Comparator.comparingInt(each -> each.rows.size()));
      saturated = fullest.rows.size() == 1;
      if (saturated) {
        group.rows.removeLast();
        keptCount--;
      } else {
        thin(fullest);
      }
    }
  }

  Collection<Group> groups() {
    return groups.values();
  }

  int keptCount() {
    return keptCount;
  }

  private void thin(Group group) {
    int half = group.rows.size() / 2;
    Collections.shuffle(group.rows, random);
    group.keptShare *= (double) half / group.rows.size();
    keptCount -= group.rows.size() - half;
    group.rows.subList(half, group.rows.size()).clear();
  }
}
