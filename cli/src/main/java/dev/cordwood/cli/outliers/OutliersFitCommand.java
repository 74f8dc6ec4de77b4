package dev.cordwood.cli.outliers;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.LearnerFile;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.NumericInput;
import dev.cordwood.cli.tables.NumericRows;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.learners.christoffel.ChristoffelDetector;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.DataException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "fit",
    description = "Fits a detector to a table of numbers, and counts that table's outliers.")
final class OutliersFitCommand implements Runnable {
  private final Streams streams;

  @Parameters(index = "0", paramLabel = "DATA", description = "A table, or - for standard input.")
  private Path data;

  @Mixin private LearnerFile file;
  @Mixin private DetectorOptions options;
  @Mixin private OutlierReport report;
  @Mixin private DetectorRows source;
  @Mixin private NumericInput input;

  OutliersFitCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    file.check(data);
    report.check(file.target, data);
    ChristoffelDetector.Builder builder = options.builder(streams);
    String name = TableInput.nameOf(data);
    try (Table table = input.open(data, streams)) {
      NumericRows features = NumericRows.allBut(input.ignoredColumns(table), table, name);
      builder.requireRoomFor(features.schema().featureCount());
      double[] rows = source.read(features, table, name, streams);
      ChristoffelDetector detector = builder.fit(rows, features.schema());
      report.start(detector).add(source, rows, detector.scoreRows(rows)).save(file, name, streams);
    } catch (DataException bad) {
      throw Failure.badInput(name + ": " + bad.getMessage());
    }
  }
}
