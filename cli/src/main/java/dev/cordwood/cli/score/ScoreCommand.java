package dev.cordwood.cli.score;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.DeviceOption;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.common.ThreadsOption;
import dev.cordwood.cli.tables.MatchingOptions;
import dev.cordwood.cli.tables.ModelOptions;
import dev.cordwood.cli.tables.OffsetColumns;
import dev.cordwood.cli.tables.ResultOptions;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.Predictor;
import dev.cordwood.data.TableScorer;
import dev.cordwood.engine.io.LearnerMagic;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "score",
    description =
        "Scores each row of a table and writes the results as CSV, Parquet or JSON Lines.")
public final class ScoreCommand implements Runnable {

  private final Streams streams;

  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "A forest in any format that Cordwood reads, or a saved learner.")
  private Path model;

  @Parameters(index = "1", paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Mixin private ScoringOptions scoring;

  @Option(
      names = "--novelty",
      paramLabel = "DETECTOR",
      description = "Add each row's score by a detector from 'outliers train' as a last column.")
  private @Nullable Path detector;

  @Option(
      names = "--keep-types",
      description =
          "In Parquet results, give the columns that are kept from Parquet their own types.")
  private boolean keepTypes;

  @Mixin private ThreadsOption threads;

  @Option(
      names = {"-v", "--verbose"},
      description = "Say which kernels score the model.")
  private boolean verbose;

  @Mixin private ModelOptions lacking;
  @Mixin private OffsetColumns offsets;
  @Mixin private DeviceOption where;
  @Mixin private ResultOptions results;
  @Mixin private MatchingOptions featureColumns;
  @Mixin private TableInput input;

  public ScoreCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    int threadCount = threads.count();
    scoring.rounds.check();
    OutputFiles.requireNotAnInput(results.target, model, data);
    if (detector != null) {
      OutputFiles.requireNotAnInput(results.target, detector);
    }
    if (LearnerMagic.starts(model)
        && (scoring.rounds.isGiven()
            || verbose
            || !offsets.names().isEmpty()
            || detector != null
            || where.asksForGpu())) {
      throw Failure.wrongCall(
          "--rounds, --offset, --device, --novelty and --verbose apply to forests only");
    }
    HeadStart.take(data);
    try (Predictor predictor = lacking.load(model, "score");
        Destination destination = results.open(streams);
        ScoreProgress progress = new ScoreProgress(streams, destination, verbose)) {
      TableScorer scorer = settings(predictor).threads(threadCount).listener(progress).build();
      destination.write(
          out -> scorer.score(input.source(data, streams), out, results.layout().format()));
      destination.commit();
    }
  }

  private TableScorer.Builder settings(Predictor predictor) {
    TableScorer.Builder scorer =
        scoring
            .scorerOf(predictor)
            .device(where.device)
            .matcher(featureColumns.matcher())
            .keep(results.layout().keep().toArray(String[]::new))
            .keepTypes(keepTypes)
            .offset(offsets.names().toArray(String[]::new));
    ifGiven(detector, scorer::novelty);
    return scorer;
  }
}
