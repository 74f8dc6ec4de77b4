package dev.cordwood.cli.federate;

import dev.cordwood.cli.common.Streams;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    name = "federate",
    description = "Learns one classifier or clustering from tables that stay with their owners.")
public final class FederateCommand {
  private FederateCommand() {}

  public static CommandLine withSteps(Streams streams) {
    return new CommandLine(new FederateCommand())
        .addSubcommand(new FederateSurveyCommand(streams))
        .addSubcommand(new FederateStartCommand())
        .addSubcommand(new FederateLearnCommand(streams))
        .addSubcommand(new FederateMergeCommand(streams))
        .addSubcommand(new FederatePredictCommand(streams))
        .addSubcommand(new FederateSplitCommand(streams));
  }
}
