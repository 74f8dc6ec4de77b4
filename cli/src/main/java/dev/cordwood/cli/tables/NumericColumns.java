package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.data.TableSource;
import java.util.List;
import picocli.CommandLine.Option;

/// The option of the commands that decide what each column holds. A model remembers that.
@HelpSection(HelpSection.COLUMNS)
public final class NumericColumns {
  @Option(
      names = "--numeric",
      paramLabel = "COLUMNS",
      split = ",",
      description = "Columns of dates, money or percentages to learn from as numbers.")
  private List<String> names = List.of();

  public TableSource in(TableSource table) {
    return table.with(options -> options.numeric(names));
  }
}
