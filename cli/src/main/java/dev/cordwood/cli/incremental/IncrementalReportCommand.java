package dev.cordwood.cli.incremental;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.chart.LineChart;
import dev.cordwood.trainer.incremental.ProjectReport;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "report",
    description = "Describes a project as JSON, with its confusion matrix and its history.")
final class IncrementalReportCommand implements Runnable {
  private final Streams streams;

  @Mixin private ProjectFolder project;

  @Option(names = "-o", paramLabel = "FILE", description = Destination.DESCRIPTION)
  private @Nullable Path target;

  @Option(
      names = "--chart",
      paramLabel = "FILE",
      description = "Also draw the accuracy of each chunk, as SVG.")
  private @Nullable Path chart;

  IncrementalReportCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    project.requireNotTheStore(target);
    project.requireNotTheStore(chart);
    OutputFiles.check(
        "-o and --chart",
        Stream.of(Objects.requireNonNullElse(target, Path.of("-")), chart),
        Stream.empty());
    project.use(
        tree -> {
          ProjectReport report = tree.report();
          if (chart != null) {
            Destination.writeText(chart, draw(report), streams);
          }
          Destination.writeText(target, report.toJson() + "\n", streams);
        });
  }

  private static String draw(ProjectReport report) {
    LineChart chart = new LineChart("Accuracy", "chunk");
    for (ProjectReport.Chunk chunk : report.chunks()) {
      chart.addPoint("on arrival", chunk.id(), chunk.accuracyOnArrival());
      if (chunk.status() == ProjectReport.Chunk.Status.LEARNED) {
        chart.addPoint("now", chunk.id(), chunk.accuracy());
      }
    }
    report.rebuilds().stream()
        .filter(rebuild -> rebuild.outcome() != ProjectReport.Rebuild.Outcome.NO_BETTER)
        .forEach(rebuild -> chart.addMark("rebuilt", rebuild.afterChunk()));
    return chart.svg();
  }
}
