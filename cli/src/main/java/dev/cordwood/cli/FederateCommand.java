package dev.cordwood.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    name = "federate",
    description = "Learns one classifier from tables that stay with their owners.")
final class FederateCommand {
  private FederateCommand() {}

  static CommandLine withSteps(Streams streams) {
    return new CommandLine(new FederateCommand())
        .addSubcommand(new FederateSurveyCommand(streams))
        .addSubcommand(new FederateStartCommand())
        .addSubcommand(new FederateLearnCommand(streams))
        .addSubcommand(new FederateMergeCommand(streams))
        .addSubcommand(new FederatePredictCommand(streams));
  }
}
