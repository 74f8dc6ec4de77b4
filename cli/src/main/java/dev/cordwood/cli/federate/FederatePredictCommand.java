package dev.cordwood.cli.federate;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.NumericInput;
import dev.cordwood.cli.tables.ResultOptions;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.federate.ClientPredictions;
import dev.cordwood.data.federate.ClientScores;
import dev.cordwood.learners.fedart.FedArt;
import dev.cordwood.learners.quality.ClusterQuality;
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

@Command(name = "predict", description = "Writes each row's class or cluster as a table.")
final class FederatePredictCommand implements Runnable {
  private final Streams streams;

  @Parameters(index = "0", paramLabel = "MODEL", description = "From 'federate merge' or 'learn'.")
  private Path model;

  @Parameters(index = "1", paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description =
          "The true classes. Prints how well they are met; the rows then go only to a file.")
  private @Nullable String target;

  @Option(names = "--json", description = "With --target: write the report as JSON.")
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
      String summary =
          switch (predictions.scores()) {
            case ClientScores.OfClasses scores -> summary(classifier, scores);
            case ClientScores.OfClusters scores -> summary(classifier, scores.finish());
          };
      Destination.writeText(null, summary, streams);
    }
  }

  private String summary(FedArt classifier, ClientScores.OfClasses scores) {
    double accuracy = (double) scores.correctCount() / (double) scores.rowCount();
    if (!json) {
      return String.format(
          Locale.ROOT,
          "accuracy %.4f (%d of %d rows)\nprecision %.4f\nrecall %.4f\n",
          accuracy,
          scores.correctCount(),
          scores.rowCount(),
          scores.precision(),
          scores.recall());
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("rows", scores.rowCount());
    fields.put("accuracy", accuracy);
    fields.put("precision", scores.precision());
    fields.put("recall", scores.recall());
    return toJson(fields, classifier);
  }

  private String summary(FedArt clustering, ClusterQuality<Integer> purity) {
    if (!json) {
      return String.format(
          Locale.ROOT,
          "quality %.4f (%d rows in %d clusters)\nentropy %.4f\n",
          purity.quality(),
          purity.clusteredRowCount(),
          purity.scores().size(),
          purity.entropy());
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("rows", purity.clusteredRowCount());
    fields.put("quality", purity.quality());
    fields.put("entropy", purity.entropy());
    return toJson(fields, clustering);
  }

  private static String toJson(Map<String, Object> fields, FedArt model) {
    fields.put("codes", model.codeCount());
    fields.put("rounds", model.roundCount());
    return JsonText.of(fields) + "\n";
  }
}
