package dev.cordwood.cli.outliers;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.common.ThreadsOption;
import dev.cordwood.cli.tables.NumericInput;
import dev.cordwood.cli.tables.ResultTable;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.learners.christoffel.ChristoffelDetector;
import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "score",
    description = "Writes each row's novelty, and whether it is an outlier, as CSV or Parquet.")
final class OutliersScoreCommand implements Runnable {
  private static final int BATCH_ROWS = 1024;

  @SuppressWarnings("ArrayRecordComponent") // It is only handed on, and never compared.
  private record Scored(double[] rows, double[] scores, TableWriter.Part part) {}

  private final Streams streams;

  @Parameters(index = "0", paramLabel = "DETECTOR", description = "A saved detector.")
  private Path saved;

  @Parameters(index = "1", paramLabel = "DATA", description = "A table, or - for standard input.")
  private Path data;

  @Mixin private ThreadsOption threads;

  @Mixin private ResultTable results;
  @Mixin private OutlierReport report;
  @Mixin private NumericInput input;

  OutliersScoreCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    int _ = threads.count();
    OutputFiles.requireNotAnInput(results.target, saved, data);
    report.check(results.target, saved, data);
    ChristoffelDetector detector = ChristoffelDetector.load(saved);
    OutlierReport.Tally tally = report.start(detector);
    try (Table table = input.open(data, detector.schema(), streams);
        Destination destination = results.openBeside(report.json, streams)) {
      score(detector, table, destination, tally);
      tally.writeChart(TableInput.nameOf(data), streams);
      destination.commit();
      table.warnings().forEach(streams::warn);
    }
    if (report.json) {
      Destination.writeText(null, tally.summary(), streams);
    }
  }

  private void score(
      ChristoffelDetector detector,
      Table table,
      Destination destination,
      OutlierReport.Tally tally) {
    List<Integer> kept = results.keptColumns(table);
    NoveltyColumn novelty =
        new NoveltyColumn(
            detector, table, TableInput.nameOf(data), input.ignoredColumns(table), kept);
    List<Field> fields = new ArrayList<>(novelty.fields());
    kept.forEach(column -> fields.add(Field.text(column)));
    List<String> names = List.of(NoveltyColumn.NAME, "outlier");
    TableWriter writer =
        destination.produce(out -> results.start(out, table, kept, List.of(), names));
    int width = detector.schema().featureCount();
    table.read(
        fields,
        BATCH_ROWS,
        threads.count(),
        batch -> {
          double[] scores = novelty.score(batch.values(), batch.rowCount(), width);
          return encode(batch, scores, detector.threshold(), writer);
        },
        scored -> {
          tally.add(scored.rows(), scored.scores());
          destination.write(_ -> writer.write(scored.part()));
        });
    destination.write(_ -> writer.finish());
  }

  private static Scored encode(
      RowBatch batch, double[] scores, double threshold, TableWriter writer) {
    float[] numbers = new float[2 * scores.length];
    for (int row = 0; row < scores.length; row++) {
      numbers[2 * row] = (float) scores[row];
      float outlier = scores[row] > threshold ? 1 : 0;
      numbers[2 * row + 1] = Double.isNaN(scores[row]) ? Float.NaN : outlier;
    }
    return new Scored(
        batch.values(), scores, writer.encode(scores.length, batch::textOrNull, numbers));
  }
}
