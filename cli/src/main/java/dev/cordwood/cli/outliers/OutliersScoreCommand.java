package dev.cordwood.cli.outliers;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.common.ThreadsOption;
import dev.cordwood.cli.tables.NumericInput;
import dev.cordwood.cli.tables.ResultOptions;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.outliers.NoveltyColumn;
import dev.cordwood.data.score.ResultLayout;
import dev.cordwood.learners.christoffel.ChristoffelDetector;
import dev.cordwood.table.Table;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "score",
    description = "Writes each row's novelty, and whether it is an outlier, as a table.")
final class OutliersScoreCommand implements Runnable {
  private final Streams streams;

  @Parameters(index = "0", paramLabel = "DETECTOR", description = "A saved detector.")
  private Path saved;

  @Parameters(index = "1", paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Mixin private ThreadsOption threads;

  @Mixin private ResultOptions results;
  @Mixin private OutlierReport report;
  @Mixin private NumericInput input;

  OutliersScoreCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    int unused = threads.count();
    OutputFiles.requireNotAnInput(results.target, saved, data);
    report.check(results.target, saved, data);
    ChristoffelDetector detector = ChristoffelDetector.load(saved);
    OutlierReport.Tally tally = report.start(detector);
    try (Table table = input.open(data, detector.schema(), streams);
        Destination destination = results.openBeside(report.json, streams)) {
      ResultLayout layout = results.layout();
      NoveltyColumn novelty =
          new NoveltyColumn(
              detector, table, input.ignoredColumns(table), layout.keptColumns(table));
      destination.write(out -> novelty.writeAll(table, layout, threads.count(), out, tally::add));
      tally.writeChart(TableInput.nameOf(data), streams);
      destination.commit();
      table.warnings().forEach(streams::warn);
    }
    if (report.json) {
      Destination.writeText(null, tally.summary(), streams);
    }
  }
}
