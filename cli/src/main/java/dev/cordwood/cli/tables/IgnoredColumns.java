package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.table.Table;
import java.util.List;
import picocli.CommandLine.Option;

/// The option of every command that takes the other columns of a table as features.
@HelpSection(HelpSection.COLUMNS)
public final class IgnoredColumns {
  @Option(
      names = "--ignore",
      paramLabel = "COLUMNS",
      split = ",",
      description = "Columns, by name or from 1, that are no features.")
  private List<String> names = List.of();

  public List<String> names() {
    return names;
  }

  public List<Integer> in(Table table) {
    return NamedColumns.findAll(table, names);
  }
}
