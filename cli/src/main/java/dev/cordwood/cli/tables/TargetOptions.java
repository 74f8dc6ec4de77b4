package dev.cordwood.cli.tables;

import dev.cordwood.table.Table;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options that name the columns of a table that are not features.
public final class TargetOptions {
  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      split = ",",
      required = true,
      description =
          "The column to predict, by name or from 1; or several. In LibSVM it is 'label'.")
  private List<String> targets = List.of();

  @Option(names = "--weight", paramLabel = "COLUMN", description = "How much each row counts.")
  private @Nullable String weight;

  @Option(
      names = "--group",
      paramLabel = "COLUMN",
      description = "Each row's query, for ranking. In LibSVM it is 'qid'.")
  private @Nullable String group;

  /// The columns in one table; -1 for those that are not given.
  public record Columns(
      List<Integer> targets, int weight, int group, int era, List<Integer> offsets) {
    public Columns(List<Integer> targets, int weight, int group, int era) {
      this(targets, weight, group, era, List.of());
    }

    public Columns withOffsets(List<Integer> columns) {
      return new Columns(targets, weight, group, era, columns);
    }

    public List<Integer> all() {
      return Stream.of(targets, List.of(weight, group, era), offsets)
          .flatMap(List::stream)
          .filter(column -> column >= 0)
          .toList();
    }
  }

  public Columns find(Table table, @Nullable String era) {
    return new Columns(
        NamedColumns.findAll(table, targets),
        find(weight, table),
        find(group, table),
        find(era, table));
  }

  public List<String> headerNames() {
    return NamedColumns.headerNames(targets.stream());
  }

  private static int find(@Nullable String name, Table table) {
    return name == null ? -1 : NamedColumns.find(table, name);
  }
}
