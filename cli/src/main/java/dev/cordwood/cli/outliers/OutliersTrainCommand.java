package dev.cordwood.cli.outliers;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.LearnerFile;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.NumericColumns;
import dev.cordwood.cli.tables.NumericInput;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.outliers.DetectorRows;
import dev.cordwood.data.rows.NumericRows;
import dev.cordwood.learners.christoffel.ChristoffelDetector;
import dev.cordwood.learners.christoffel.ChristoffelTrainer;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.DataException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "train",
    description = "Trains a detector on a table of numbers, and counts that table's outliers.")
final class OutliersTrainCommand implements Runnable {
  private final Streams streams;

  @Parameters(index = "0", paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Mixin private LearnerFile file;
  @Mixin private DetectorOptions options;
  @Mixin private OutlierReport report;
  @Mixin private IncompleteRowsOption incomplete;
  @Mixin private NumericColumns numeric;
  @Mixin private NumericInput input;

  OutliersTrainCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    file.check(data);
    report.check(file.target, data);
    ChristoffelTrainer trainer = options.trainer(streams);
    String name = TableInput.nameOf(data);
    try (Table table = input.open(data, numeric, streams)) {
      NumericRows features = NumericRows.allBut(input.ignoredColumns(table), table);
      trainer.requireRoomFor(features.schema().featureCount());
      DetectorRows source = incomplete.newRows();
      double[] rows = source.read(features, table, streams);
      ChristoffelDetector detector = trainer.train(rows, features.schema());
      report.start(detector).add(source, rows, detector.scoreAll(rows)).save(file, name, streams);
    } catch (DataException bad) {
      throw Failure.badInput(name + ": " + bad.getMessage());
    }
  }
}
