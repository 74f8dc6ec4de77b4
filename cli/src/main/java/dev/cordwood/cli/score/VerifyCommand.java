package dev.cordwood.cli.score;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.DeviceOption;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.ReportOptions;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.common.ThreadsOption;
import dev.cordwood.cli.tables.MatchingOptions;
import dev.cordwood.cli.tables.ModelOptions;
import dev.cordwood.cli.tables.OffsetColumns;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.Predictor;
import dev.cordwood.data.Verification;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.io.LearnerMagic;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "verify",
    description =
        "Checks a model's scores against those that its own library gave, and says why any differ.")
public final class VerifyCommand implements Runnable {
  private final Streams streams;

  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "A forest in any format that Cordwood reads, or a saved learner.")
  private Path model;

  @Parameters(index = "1", paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Option(
      names = "--expected",
      paramLabel = "COLUMNS",
      split = ",",
      required = true,
      description =
          "The columns of expected values, one for each result. 'p_*' stands for all that start with p_.")
  private List<String> expected = List.of();

  @Option(
      names = "--tolerance",
      paramLabel = "X",
      description =
          "The largest difference that agrees; for values beyond 1, as a share. Default: 0.00001.")
  private double tolerance = Verification.DEFAULT_TOLERANCE;

  @Option(
      names = "--keep",
      paramLabel = "COLUMNS",
      split = ",",
      description = "Columns, such as an id, to show beside the worst rows.")
  private List<String> keep = List.of();

  @Mixin private ReportOptions report;

  @Mixin private ScoringOptions scoring;
  @Mixin private ThreadsOption threads;
  @Mixin private ModelOptions lacking;
  @Mixin private OffsetColumns offsets;
  @Mixin private DeviceOption where;
  @Mixin private MatchingOptions featureColumns;
  @Mixin private TableInput input;

  public VerifyCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    int threadCount = threads.count();
    scoring.rounds.check();
    OutputFiles.requireNotAnInput(report.target, model, data);
    if ((scoring.rounds.isGiven() || where.asksForGpu()) && LearnerMagic.starts(model)) {
      throw Failure.wrongCall("--rounds and --device apply to forests only");
    }
    // It takes the learners that score does.
    try (Predictor predictor = lacking.load(model, "score")) {
      Verification found =
          scoring
              .scorerOf(predictor)
              .device(where.device)
              .matcher(featureColumns.matcher())
              .keep(keep.toArray(String[]::new))
              .offset(offsets.names().toArray(String[]::new))
              .threads(threadCount)
              .listener(streams)
              .build()
              .verify(input.source(data, streams), expected, tolerance);
      List<String> classes = scoring.output() == Output.LABEL ? predictor.classNames() : List.of();
      boolean isFromOnnx =
          predictor.forest().filter(it -> it.source().startsWith("ONNX")).isPresent();
      VerificationReport result = new VerificationReport(found, keep, classes, isFromOnnx);
      print(report.json ? result.json() : result.text());
      if (!found.passed()) {
        throw Failure.badInput(
            "%s: %d of %d rows differ"
                .formatted(TableInput.nameOf(data), found.differingRows(), found.rowCount()));
      }
    }
  }

  private void print(String text) {
    try {
      Destination.writeText(report.target, text, streams);
    } catch (Destination.ReaderGone unread) {
      // The exit code must give the verdict, whether or not the report was read.
    }
  }
}
