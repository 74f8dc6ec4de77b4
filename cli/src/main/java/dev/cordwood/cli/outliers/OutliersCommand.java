package dev.cordwood.cli.outliers;

import dev.cordwood.cli.common.Streams;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(name = "outliers", description = "Finds rows that are unlike those seen before.")
public final class OutliersCommand {
  private OutliersCommand() {}

  public static CommandLine withSteps(Streams streams) {
    return new CommandLine(new OutliersCommand())
        .addSubcommand(new OutliersTrainCommand(streams))
        .addSubcommand(new OutliersScoreCommand(streams))
        .addSubcommand(new OutliersLearnCommand(streams));
  }
}
