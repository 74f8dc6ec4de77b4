package dev.cordwood.cli.score;

import dev.cordwood.cli.common.ChartFile;
import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.ReportOptions;
import dev.cordwood.cli.common.SavedKinds;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.common.ThreadsOption;
import dev.cordwood.cli.tables.MatchingOptions;
import dev.cordwood.cli.tables.ModelOptions;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.Charts;
import dev.cordwood.data.PartialDependence;
import dev.cordwood.data.ShapSummary;
import dev.cordwood.data.TableExplainer;
import dev.cordwood.data.support.OutputFile;
import dev.cordwood.engine.Forest;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "explain",
    description = "Shows how a forest uses its features: a SHAP summary, or partial dependence.")
public final class ExplainCommand implements Runnable {
  private final Streams streams;

  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "A forest in any format that Cordwood reads.")
  private Path model;

  @Parameters(index = "1", paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Option(
      names = "--dependence",
      paramLabel = "FEATURES",
      split = ",",
      description =
          "The partial dependence on these features, by name or from 1, rather than a SHAP summary.")
  private List<String> features = List.of();

  @Option(
      names = "--class",
      paramLabel = "CLASS",
      description = "Summarise the SHAP values of one class, or of one of several outputs.")
  private @Nullable String output;

  @Option(
      names = "--sample-rows",
      paramLabel = "N",
      description = "Explain at most N rows, drawn at random. Default: 2000.")
  private @Nullable Integer sample;

  @Option(names = "--chart", paramLabel = "FILE", description = "Also draw the result as SVG.")
  private @Nullable Path chart;

  @Mixin private ReportOptions report;

  @Mixin private ThreadsOption threads;
  @Mixin private ModelOptions lacking;
  @Mixin private MatchingOptions featureColumns;
  @Mixin private TableInput input;

  public ExplainCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    check();
    try (Forest forest = lacking.amend(SavedKinds.loadForest(model, "explain"))) {
      TableExplainer.Builder plan =
          TableExplainer.builder(forest, input.source(data, streams))
              .matcher(featureColumns.matcher())
              .threads(threads.count())
              .listener(streams);
      Optional.ofNullable(sample).ifPresent(plan::sampleRows);
      TableExplainer explainer = plan.build();
      if (features.isEmpty()) {
        ShapSummary summary =
            output == null ? explainer.shapSummary() : explainer.shapSummary(output);
        write(
            report.json ? ExplanationReport.json(summary) : ExplanationReport.text(summary),
            () -> Charts.shapSummary(summary));
      } else {
        List<PartialDependence> all = features.stream().map(explainer::partialDependence).toList();
        write(
            report.json ? ExplanationReport.json(all) : ExplanationReport.text(all),
            () -> Charts.partialDependence(all));
      }
    }
  }

  private void check() {
    if (output != null && !features.isEmpty()) {
      throw Failure.wrongCall("--class is for a SHAP summary, and does not go with --dependence");
    }
    if (sample != null && sample < 1) {
      throw Failure.wrongCall("--sample-rows must be at least 1, not " + sample);
    }
    if (report.target != null
        && (OutputFile.endsIn(report.target, ".svg") || ChartFile.isOtherPicture(report.target))) {
      throw Failure.wrongCall("-o takes the numbers; name the picture with --chart");
    }
    ChartFile.requireSvg(chart);
    OutputFiles.requireFiles("--chart", chart);
    OutputFiles.requireNotAnInput(report.target, model, data);
    OutputFiles.check("-o and --chart", Stream.of(report.target, chart), Stream.of(model, data));
  }

  private void write(String text, Supplier<String> picture) {
    if (chart != null) {
      Destination.writeText(chart, picture.get(), streams);
    }
    Destination.writeText(report.target, text, streams);
  }
}
