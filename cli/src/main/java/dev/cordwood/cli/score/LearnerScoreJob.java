package dev.cordwood.cli.score;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.ProgressBar;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.FeatureColumns;
import dev.cordwood.cli.tables.ResultTable;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import dev.cordwood.table.TableWriter;
import dev.cordwood.trainer.DataException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Streams a table through a saved learner. Threads parse the batches, and the caller's scores
/// them.
final class LearnerScoreJob {
  private static final int MAX_BATCH_ROWS = 2048;
  private static final int MAX_BATCH_CELLS = 1 << 20;

  private final Predictor model;
  private final LearnerOutput output;
  private final Streams streams;
  private long rowsDone;
  private long emptyRows;

  LearnerScoreJob(Predictor model, Output output, @Nullable Double threshold, Streams streams) {
    this.model = model;
    this.output = LearnerOutput.of(model, output, threshold);
    this.streams = streams;
  }

  void run(
      Path data,
      TableInput input,
      FeatureColumns featureColumns,
      ResultTable results,
      int threads) {
    String name = TableInput.nameOf(data);
    TableOptions options = model.tableOptions(input);
    try (Table table = TableInput.open(data, options, streams)) {
      List<Integer> kept = results.keptColumns(table);
      List<Field> features = featureColumns.match(model.schema(), table, name, kept);
      try (Destination destination = Destination.open(results.target, streams);
          ProgressBar progress =
              new ProgressBar(
                  streams.err(),
                  streams.errIsTerminal() && (destination.isFile() || !streams.outIsTerminal()))) {
        TableWriter writer =
            destination.produce(
                out ->
                    output.classNames().isEmpty()
                        ? results.start(out, table, kept, List.of(), output.names())
                        : results.start(out, table, kept, output.names(), List.of()));
        List<Field> fields =
            Stream.concat(features.stream(), kept.stream().map(Field::text)).toList();
        table.read(
            fields,
            Math.clamp(
                MAX_BATCH_CELLS / Math.max(fields.size(), output.names().size()),
                1,
                MAX_BATCH_ROWS),
            threads,
            batch -> batch,
            batch -> {
              TableWriter.Part part = encode(batch, score(batch, name), kept.size(), writer);
              destination.write(_ -> writer.write(part));
              progress.update(rowsDone, table::progress);
            });
        destination.write(_ -> writer.finish());
        destination.commit();
      }
      table.warnings().forEach(streams::warn);
    }
    if (emptyRows > 0) {
      streams.warn(
          "%s: rows that have no value at all got no result (%d)".formatted(name, emptyRows));
    }
  }

  private float[] score(RowBatch batch, String tableName) {
    int width = model.schema().featureCount();
    int resultCount = output.names().size();
    float[] results = new float[batch.rowCount() * resultCount];
    double[] row = new double[width];
    for (int i = 0; i < batch.rowCount(); i++) {
      System.arraycopy(batch.values(), i * width, row, 0, width);
      rowsDone++;
      // Spreadsheets leave rows of bare separators, and each row of the table must have its line.
      if (!model.takesMissing() && Arrays.stream(row).allMatch(Double::isNaN)) {
        Arrays.fill(results, i * resultCount, (i + 1) * resultCount, Float.NaN);
        emptyRows++;
      } else {
        double[] scored = resultsOf(row, tableName);
        for (int result = 0; result < resultCount; result++) {
          results[i * resultCount + result] = (float) scored[result];
        }
      }
    }
    return results;
  }

  private double[] resultsOf(double[] row, String tableName) {
    try {
      for (int feature = 0; feature < row.length && !model.takesMissing(); feature++) {
        if (!Double.isFinite(row[feature])) {
          throw new DataException(
              "%s is %s, and this model needs a number for each feature"
                  .formatted(nameOf(feature), Double.isNaN(row[feature]) ? "missing" : "infinite"));
        }
      }
      return output.results().apply(row);
    } catch (DataException bad) {
      throw Failure.badInput(tableName + ", data row " + rowsDone + ": " + bad.getMessage());
    }
  }

  private TableWriter.Part encode(
      RowBatch batch, float[] results, int keptCount, TableWriter writer) {
    return writer.encode(
        batch.rowCount(),
        (row, column) ->
            column < keptCount ? batch.textOrNull(row, column) : className(results[row]),
        results);
  }

  private String className(float number) {
    if (Float.isNaN(number)) {
      return "";
    }
    List<String> names = output.classNames();
    return number < names.size() ? names.get((int) number) : Integer.toString((int) number);
  }

  private String nameOf(int feature) {
    List<String> names = model.schema().featureNames();
    return names.isEmpty() ? "feature " + feature : "column " + Refusal.quote(names.get(feature));
  }
}
