package dev.cordwood.cli.outliers;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.LearnerFile;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.NumericInput;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.outliers.DetectorRows;
import dev.cordwood.data.rows.NumericRows;
import dev.cordwood.learners.christoffel.ChristoffelDetector;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.DataException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "learn", description = "Scores further rows, and then learns them.")
final class OutliersLearnCommand implements Runnable {
  private final Streams streams;

  @Parameters(
      index = "0",
      paramLabel = "DETECTOR",
      description = "A saved detector. -o may replace it.")
  private Path saved;

  @Parameters(index = "1", paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Option(
      names = "--inliers-only",
      description = "Score the rows one by one, and learn only those that are no outliers.")
  private boolean inliersOnly;

  @Mixin private LearnerFile file;
  @Mixin private OutlierReport report;
  @Mixin private IncompleteRowsOption incomplete;
  @Mixin private NumericInput input;

  OutliersLearnCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    file.check(data);
    report.check(file.target, saved, data);
    ChristoffelDetector detector = ChristoffelDetector.load(saved);
    String name = TableInput.nameOf(data);
    try (Table table = input.open(data, detector.schema(), streams)) {
      NumericRows features =
          NumericRows.matching(detector.schema(), input.ignoredColumns(table), table);
      DetectorRows source = incomplete.newRows();
      double[] rows = source.read(features, table, streams);
      double[] scores = scoreAndLearn(detector, rows);
      report.start(detector).add(source, rows, scores).save(file, name, streams);
    } catch (DataException bad) {
      throw Failure.badInput(name + ": " + bad.getMessage());
    }
  }

  private double[] scoreAndLearn(ChristoffelDetector detector, double[] rows) {
    if (inliersOnly) {
      return detector.learnInliers(rows);
    }
    double[] scores = detector.scoreAll(rows);
    detector.learnAll(rows);
    return scores;
  }
}
