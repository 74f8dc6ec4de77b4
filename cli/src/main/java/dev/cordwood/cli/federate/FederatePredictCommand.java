package dev.cordwood.cli.federate;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.NamedColumns;
import dev.cordwood.cli.tables.NumericInput;
import dev.cordwood.cli.tables.NumericRows;
import dev.cordwood.cli.tables.ResultTable;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.learners.fedart.FedArt;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableWriter;
import dev.cordwood.trainer.support.JsonText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "predict", description = "Writes each row's class as CSV or Parquet.")
final class FederatePredictCommand implements Runnable {
  private static final int BATCH_ROWS = 4096;

  private final Streams streams;

  @Parameters(index = "0", paramLabel = "MODEL", description = "From 'federate merge' or 'learn'.")
  private Path model;

  @Parameters(index = "1", paramLabel = "DATA", description = "A table, or - for standard input.")
  private Path data;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description = "The true classes. Prints the accuracy; the rows then go only to a file.")
  private @Nullable String target;

  @Option(names = "--json", description = "With --target, write a JSON object rather than text.")
  private boolean json;

  @Mixin private ResultTable results;
  @Mixin private NumericInput input;

  private long rowCount;
  private long correctCount;

  FederatePredictCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    if (json && target == null) {
      throw Failure.wrongCall("--json needs --target");
    }
    OutputFiles.requireNotAnInput(results.target, model, data);
    FedArt classifier = FedArt.load(model);
    if (classifier.codeCount() == 0) {
      throw Failure.badInput(model + " has learned nothing yet; run 'federate learn' with it");
    }
    try (Table table = input.open(data, classifier.schema(), streams);
        Destination destination = results.openBeside(target != null, streams)) {
      predict(classifier, table, destination);
      destination.commit();
    }
    if (target != null) {
      Destination.writeText(null, summary(classifier), streams);
    }
  }

  private void predict(FedArt classifier, Table table, Destination destination) {
    String name = TableInput.nameOf(data);
    List<Integer> kept = results.keptColumns(table);
    List<Integer> textColumns = new ArrayList<>(kept);
    List<Integer> taken = new ArrayList<>(input.ignoredColumns(table));
    if (target != null) {
      textColumns.add(NamedColumns.find(table, target));
      taken.add(textColumns.getLast());
    }
    NumericRows features = NumericInput.match(classifier.schema(), table, name, taken, kept);
    List<String> classNames = classifier.schema().classNames();
    TableWriter writer =
        destination.produce(out -> results.start(out, table, kept, List.of("label"), List.of()));
    List<List<@Nullable String>> pending = new ArrayList<>();
    features.read(
        table,
        name,
        textColumns,
        streams,
        (row, cells) -> {
          String label = classNames.get(classifier.predict(row));
          rowCount++;
          if (target != null
              && label.equals(
                  FederateInput.className(NumericRows.nameIn(cells.getLast()), name, rowCount))) {
            correctCount++;
          }
          pending.add(new ArrayList<>(cells.subList(0, kept.size())));
          pending.getLast().add(label);
          if (pending.size() == BATCH_ROWS) {
            flush(pending, writer, destination);
          }
        });
    flush(pending, writer, destination);
    destination.write(_ -> writer.finish());
  }

  private static void flush(
      List<List<@Nullable String>> rows, TableWriter writer, Destination destination) {
    if (!rows.isEmpty()) {
      TableWriter.Part part =
          writer.encode(rows.size(), (row, column) -> rows.get(row).get(column), new float[0]);
      destination.write(_ -> writer.write(part));
      rows.clear();
    }
  }

  private String summary(FedArt classifier) {
    double accuracy = (double) correctCount / (double) rowCount;
    if (!json) {
      return String.format(
          Locale.ROOT, "accuracy %.4f (%d of %d rows)\n", accuracy, correctCount, rowCount);
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("rows", rowCount);
    fields.put("accuracy", accuracy);
    fields.put("codes", classifier.codeCount());
    fields.put("rounds", classifier.roundCount());
    return JsonText.of(fields) + "\n";
  }
}
