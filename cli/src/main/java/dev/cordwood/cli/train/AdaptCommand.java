package dev.cordwood.cli.train;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.MatchingOptions;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.evaluate.FitMeasures;
import dev.cordwood.data.model.SavedLearners;
import dev.cordwood.data.rows.NumericTables;
import dev.cordwood.data.rows.TargetNames;
import dev.cordwood.data.rows.WholeTable;
import dev.cordwood.learners.reptile.ReptileNetwork;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.support.JsonText;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "adapt",
    description = "Fits a start from 'train --learner reptile' to a few rows of a new task.")
public final class AdaptCommand implements Runnable {
  private final Streams streams;

  @Parameters(index = "0", paramLabel = "MODEL", description = "The start.")
  private Path model;

  @Parameters(index = "1", paramLabel = "DATA", description = "The task's rows. " + TableInput.DATA)
  private Path data;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      required = true,
      description = "The column to predict, by name or from 1.")
  private String targetColumn;

  @Option(names = "--weight", paramLabel = "COLUMN", description = "How much each row counts.")
  private @Nullable String weight;

  @Option(
      names = "-o",
      paramLabel = "FILE",
      required = true,
      description = "The adapted model to write.")
  private Path target;

  @Option(
      names = "--inner-steps",
      paramLabel = "N",
      description = "Default: as the start was trained.")
  private @Nullable Integer steps;

  @Option(
      names = "--inner-rate",
      paramLabel = "X",
      description = "Default: as the start was trained.")
  private @Nullable Double rate;

  @Option(
      names = "--validation",
      paramLabel = "DATA",
      description = "Other rows of the task, to measure on.")
  private @Nullable Path validation;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write the metrics before and after as JSON.")
  private @Nullable Path report;

  @Mixin private QuietOption quiet;

  @Mixin private MatchingOptions featureColumns;
  @Mixin private TableInput input;

  public AdaptCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    OutputFiles.requireFiles("-o", target);
    OutputFiles.check(
        "-o and --report", Stream.of(target, report), Stream.of(model, data, validation));
    ReptileNetwork start = ReptileNetwork.load(model);
    NumericTables tables =
        new NumericTables(
            new TargetNames(List.of(targetColumn), weight, null, null, List.of()),
            featureColumns.matcher(),
            1,
            streams);
    WholeTable rows = read(data, tables, start.schema());
    WholeTable held = validation == null ? null : read(validation, tables, start.schema());
    int stepCount = requireNonNullElse(steps, start.innerSteps());
    double firstRate = requireNonNullElse(rate, start.innerRate());
    ReptileNetwork adapted;
    try {
      adapted = Failure.checkingOptions(() -> start.adapt(rows.dataset(), stepCount, firstRate));
    } catch (DataException bad) {
      throw Failure.badInput(TableInput.nameOf(data) + ": " + bad.getMessage());
    }
    adapted.save(target);

    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("rows", rows.rowCount());
    fields.put("innerSteps", stepCount);
    fields.put("innerRate", firstRate);
    fields.put("training", compare("training", start, adapted, rows));
    if (held != null) {
      fields.put("validation", compare("validation", start, adapted, held));
    }
    if (report != null) {
      Destination.writeText(report, JsonText.of(fields) + "\n", streams);
    }
  }

  private WholeTable read(Path file, NumericTables tables, Schema schema) {
    return tables.readLike(
        input.source(file, streams).with(options -> options.expectNames(schema.featureNames())),
        schema);
  }

  private Map<String, Object> compare(
      String part, ReptileNetwork start, ReptileNetwork adapted, WholeTable rows) {
    FitMeasures before = FitMeasures.of(SavedLearners.of(start), rows);
    FitMeasures after = FitMeasures.of(SavedLearners.of(adapted), rows);
    quiet.tell(
        streams,
        "%d %s rows: %s at the start, and %s adapted"
            .formatted(rows.rowCount(), part, before.text(), after.text()));
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("start", before.values());
    fields.put("adapted", after.values());
    return fields;
  }
}
