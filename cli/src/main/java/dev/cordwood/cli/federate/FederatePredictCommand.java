package dev.cordwood.cli.federate;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.NumericInput;
import dev.cordwood.cli.tables.ResultOptions;
import dev.cordwood.data.federate.ClientPredictions;
import dev.cordwood.learners.fedart.FedArt;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.support.JsonText;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "predict", description = "Writes each row's class as CSV or Parquet.")
final class FederatePredictCommand implements Runnable {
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

  @Mixin private ResultOptions results;
  @Mixin private NumericInput input;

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
    ClientPredictions predictions = new ClientPredictions(classifier, target);
    try (Table table = input.open(data, classifier.schema(), streams);
        Destination destination = results.openBeside(target != null, streams)) {
      destination.write(
          out ->
              predictions.write(
                  table, input.ignoredColumns(table), results.layout(), out, streams));
      destination.commit();
    }
    if (target != null) {
      Destination.writeText(
          null, summary(classifier, predictions.correctCount(), predictions.rowCount()), streams);
    }
  }

  private String summary(FedArt classifier, long correctCount, long rowCount) {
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
