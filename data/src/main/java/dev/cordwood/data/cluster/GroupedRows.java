package dev.cordwood.data.cluster;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// What a method made of the rows: a cluster or a class for each, and what else it has to say.
public final class GroupedRows {
  public final String method;
  public final int groupCount;

  /// Negative for a row in no group.
  public final int[] groupOfRow;

  public final Supplier<byte[]> model;

  /// The method's own findings, by their names in the report.
  public final Map<String, Object> facts = new LinkedHashMap<>();

  /// Columns of text for the table of results, each giving a row's cell.
  public final Map<String, IntFunction<@Nullable String>> columns = new LinkedHashMap<>();

  /// The groups' names if they are classes, and else empty.
  public List<String> classNames = List.of();

  GroupedRows(String method, int groupCount, int[] groupOfRow, Supplier<byte[]> model) {
    this.method = method;
    this.groupCount = groupCount;
    this.groupOfRow = groupOfRow;
    this.model = model;
  }

  public String nameOf(int group) {
    if (group < 0) {
      return "unassigned";
    }
    return classNames.isEmpty() ? "cluster " + group : classNames.get(group);
  }
}
