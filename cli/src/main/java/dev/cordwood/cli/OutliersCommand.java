package dev.cordwood.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(name = "outliers", description = "Finds rows that are unlike those seen before.")
final class OutliersCommand {
  private OutliersCommand() {}

  static CommandLine withSteps(Streams streams) {
    return new CommandLine(new OutliersCommand())
        .addSubcommand(new OutliersFitCommand(streams))
        .addSubcommand(new OutliersApplyCommand(streams))
        .addSubcommand(new OutliersUpdateCommand(streams));
  }
}
