package dev.cordwood.cli.incremental;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.ResultOptions;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.incremental.ProjectTables;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "predict",
    description = "Writes each row's label, with the counts and accuracy of the leaf that gave it.")
final class IncrementalPredictCommand implements Runnable {
  private final Streams streams;

  @Mixin private ProjectFolder project;

  @Parameters(index = "1", paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Mixin private ResultOptions results;
  @Mixin private TableInput input;

  IncrementalPredictCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    OutputFiles.requireNotAnInput(results.target, data);
    project.requireNotTheStore(results.target);
    project.useGrown(
        tree -> {
          ProjectTables tables = project.tables(tree);
          Destination.write(
              results.target,
              streams,
              out -> tables.predict(input.source(data, streams), results.layout(), out, streams));
        });
  }
}
