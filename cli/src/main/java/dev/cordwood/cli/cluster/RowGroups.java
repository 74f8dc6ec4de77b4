package dev.cordwood.cli.cluster;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/// What a method made of the rows: a cluster or a class for each, and what else it has to say.
final class RowGroups {
  final ClusterMethod method;
  final int groupCount;

  /// Negative for a row in no group.
  final int[] groupOfRow;

  final Supplier<byte[]> model;

  /// The method's own findings, by their names in the report.
  final Map<String, Object> facts = new LinkedHashMap<>();

  /// Columns of text for the table of results, each giving a row's cell.
  final Map<String, IntFunction<String>> columns = new LinkedHashMap<>();

  /// The groups' names if they are classes, and else empty.
  List<String> classNames = List.of();

  RowGroups(ClusterMethod method, int groupCount, int[] groupOfRow, Supplier<byte[]> model) {
    this.method = method;
    this.groupCount = groupCount;
    this.groupOfRow = groupOfRow;
    this.model = model;
  }

  String nameOf(int group) {
    if (group < 0) {
      return "unassigned";
    }
    return classNames.isEmpty() ? "cluster " + group : classNames.get(group);
  }
}
