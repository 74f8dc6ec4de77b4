package dev.cordwood.cli.train;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.DeviceOption;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.MatchingOptions;
import dev.cordwood.cli.tables.NumericColumns;
import dev.cordwood.cli.tables.OffsetColumns;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.cli.tables.TargetOptions;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.TrainingTable;
import dev.cordwood.data.rows.NumericTables;
import dev.cordwood.data.rows.TargetNames;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The options that say how `train` reads its tables.
@HelpSection(HelpSection.COLUMNS)
final class TrainingInput {
  @Option(
      names = "--categorical",
      paramLabel = "COLUMNS",
      split = ",",
      description =
          "Columns whose values are categories. Text is anyway, but for dates and amounts.")
  private List<String> categorical = List.of();

  @Option(
      names = "--era",
      paramLabel = "COLUMN",
      description = "Each row's era. Splits that hold in all eras are then preferred.")
  private @Nullable String era;

  @Option(
      names = "--positive",
      paramLabel = "CLASS",
      description =
          "The class, of two, whose probability the model gives. Default: the later label.")
  private @Nullable String positive;

  @Option(
      names = "--skip-incomplete",
      description = "Leave out rows that lack a target, weight or offset.")
  private boolean skipsIncomplete;

  @Mixin private NumericColumns numeric;
  @Mixin private OffsetColumns offsets;

  @Mixin DeviceOption where;
  @Mixin private TargetOptions targets;
  @Mixin private MatchingOptions featureColumns;
  @Mixin private TableInput input;

  TableSource source(Path file, Streams streams) {
    List<String> expected = targets.names(era, offsets.names()).headerNames();
    return numeric.in(input.source(file, streams)).with(options -> options.expectNames(expected));
  }

  TrainingTable.Builder table(Path file, Streams streams) {
    TargetNames jobs = targets.names(era, offsets.names());
    TrainingTable.Builder table =
        TrainingTable.builder(source(file, streams))
            .target(jobs.targets().toArray(String[]::new))
            .offset(jobs.offsets().toArray(String[]::new))
            .categorical(categorical.toArray(String[]::new))
            .matcher(featureColumns.matcher())
            .skipIncomplete(skipsIncomplete)
            .device(where.device)
            .listener(streams);
    ifGiven(jobs.weight(), table::weight);
    ifGiven(jobs.group(), table::group);
    ifGiven(era, table::era);
    ifGiven(positive, table::positive);
    return table;
  }

  /// For a learner that takes all rows at once, and only numbers.
  NumericTables numeric(@Nullable String task, int threads, Streams streams) {
    return new NumericTables(
        targets.names(task, List.of()), featureColumns.matcher(), threads, streams);
  }
}
