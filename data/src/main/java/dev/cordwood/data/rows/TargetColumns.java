package dev.cordwood.data.rows;

import java.util.List;
import java.util.stream.Stream;

/// The columns of one table that are not features; -1 for those that are not given.
public record TargetColumns(
    List<Integer> targets, int weight, int group, int era, List<Integer> offsets) {
  public List<Integer> all() {
    return Stream.of(targets, List.of(weight, group, era), offsets)
        .flatMap(List::stream)
        .filter(column -> column >= 0)
        .toList();
  }
}
