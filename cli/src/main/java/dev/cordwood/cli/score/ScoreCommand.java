package dev.cordwood.cli.score;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.DeviceOption;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.ProgressBar;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.common.ThreadsOption;
import dev.cordwood.cli.outliers.NoveltyColumn;
import dev.cordwood.cli.tables.FeatureColumns;
import dev.cordwood.cli.tables.ModelOptions;
import dev.cordwood.cli.tables.OffsetColumns;
import dev.cordwood.cli.tables.ResultTable;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.state.StateFormat;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "score",
    description = "Scores each row of a table and writes the results as CSV or Parquet.")
public final class ScoreCommand implements Runnable {

  /// A smaller table is scored before a GPU's driver has started.
  private static final long MIN_GPU_FILE_BYTES = 256 << 20;

  /// From here on, waiting for the vector kernels to be compiled beats starting without them.
  private static final long LONG_JOB_FILE_BYTES = 16 << 20;

  private final Streams streams;

  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "A forest in any format that Cordwood reads, or a saved learner.")
  private Path model;

  @Parameters(index = "1", paramLabel = "DATA", description = "A table, or - for standard input.")
  private Path data;

  @Option(
      names = "--output",
      paramLabel = "KIND",
      description = "prediction (the default), margin, label, leaf, shap or interval.")
  private Output output = Output.PREDICTION;

  @Option(
      names = "--threshold",
      paramLabel = "P",
      description =
          "With two classes, the label is 1 above this probability. Default: the model's, or 0.5.")
  private @Nullable Double threshold;

  @Option(
      names = "--rounds",
      paramLabel = "N|all",
      description = "Use the first N rounds. Default: the model's best iteration, or all.")
  private @Nullable String rounds;

  @Option(
      names = "--novelty",
      paramLabel = "DETECTOR",
      description = "Add each row's score by a detector from 'outliers train' as a last column.")
  private @Nullable Path detector;

  @Mixin private ThreadsOption threads;

  @Option(
      names = {"-v", "--verbose"},
      description = "Say which kernels score the model.")
  private boolean verbose;

  @Mixin private ModelOptions lacking;
  @Mixin private OffsetColumns offsets;
  @Mixin private DeviceOption where;
  @Mixin private ResultTable results;
  @Mixin private FeatureColumns featureColumns;
  @Mixin private TableInput input;

  public ScoreCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    int threadCount = threads.count();
    if (rounds != null && !rounds.matches("all|\\d{1,9}")) {
      throw Failure.wrongCall("--rounds takes a number or 'all', not '" + rounds + "'");
    }
    OutputFiles.requireNotAnInput(results.target, model, data);
    if (detector != null) {
      OutputFiles.requireNotAnInput(results.target, detector);
    }
    if (StateFormat.isLearnerFile(model)) {
      if (rounds != null
          || verbose
          || offsets.isGiven()
          || detector != null
          || (where.device != Device.AUTO && where.device != Device.CPU)) {
        throw Failure.wrongCall(
            "--rounds, --offset, --device, --novelty and --verbose apply to forests only");
      }
      lacking.requireNone();
      new LearnerScoreJob(Predictor.load(model, "score"), output, threshold, streams)
          .run(data, input, featureColumns, results, threadCount);
      return;
    }
    try (Forest forest = lacking.amend(Forest.load(model));
        Table table = TableInput.open(data, input.optionsFor(forest), streams)) {
      score(forest, table);
      table.warnings().forEach(streams::warn);
    }
  }

  private Scorer scorer(Forest forest) {
    Scorer.Builder builder =
        Scorer.builder(forest)
            .output(output)
            .device(device())
            .scalarWhileCold(data.toFile().length() < LONG_JOB_FILE_BYTES);
    if (threshold != null) {
      builder.threshold(threshold);
    }
    if (rounds != null) {
      builder.rounds(rounds.equals("all") ? forest.roundCount() : Integer.parseInt(rounds));
    }
    return builder.build();
  }

  private Device device() {
    boolean small = data.toFile().length() < MIN_GPU_FILE_BYTES;
    return where.device == Device.AUTO && small ? Device.CPU : where.device;
  }

  private void score(Forest loaded, Table table) {
    List<Integer> kept = results.keptColumns(table);
    List<Integer> margins = offsets.in(table, loaded, streams::warn);
    List<Integer> taken = Stream.concat(kept.stream(), margins.stream()).toList();
    String name = table.name();
    Forest forest = featureColumns.settleLabels(loaded, table, taken, streams::warn);
    List<Field> features = featureColumns.match(forest, table, name, taken);
    NoveltyColumn novelty =
        detector == null
            ? null
            : NoveltyColumn.load(
                detector, table, name, featureColumns.ignoredColumns(table), taken);
    try (Scorer scorer = Failure.checkingOptions(() -> scorer(forest));
        Destination destination = Destination.open(results.target, streams);
        // Results on the same terminal would be mixed with the bar.
        ProgressBar progress =
            new ProgressBar(
                streams.err(),
                streams.errIsTerminal() && (destination.isFile() || !streams.outIsTerminal()))) {
      if (verbose) {
        streams.say(forest + ": " + scorer.kernels());
      }
      new ScoreJob(forest, scorer, output, table, features, margins, kept, novelty)
          .run(results, destination, threads.count(), progress);
      destination.commit();
    }
  }
}
