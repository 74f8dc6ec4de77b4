package dev.cordwood.cli.federate;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.LearnerFile;
import dev.cordwood.learners.fedart.FedArt;
import dev.cordwood.learners.fedart.SharedUnits;
import dev.cordwood.trainer.DataException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "start",
    description = "Server, once: joins the surveys into the model that all clients start from.")
final class FederateStartCommand implements Runnable {
  @Parameters(arity = "1..*", paramLabel = "SURVEY", description = "Files from 'federate survey'.")
  private List<Path> surveys;

  @Option(
      names = "--client-vigilance",
      paramLabel = "X",
      description =
          "Higher makes smaller boxes. Default: 0; 0.5 without match tracking; 0.75 to cluster.")
  private @Nullable Double clientVigilance;

  @Option(
      names = "--server-vigilance",
      paramLabel = "X",
      description =
          "Higher merges fewer codes. Default: 0.99; 0.8 without match tracking; 0.6 to cluster.")
  private @Nullable Double serverVigilance;

  @Option(names = "--choice", paramLabel = "X", description = "Default: 0.1.")
  private @Nullable Double choice;

  @Option(names = "--learning-rate", paramLabel = "X", description = "Default: 1.")
  private @Nullable Double learningRate;

  @Option(
      names = "--max-epochs",
      paramLabel = "N",
      description = "Default: 100, or 5 without match tracking.")
  private @Nullable Integer maxEpochs;

  @Option(
      names = "--no-match-tracking",
      description = "Do not raise the vigilance after a winner of the wrong class.")
  private boolean noMatchTracking;

  @Option(
      names = "--region-size",
      paramLabel = "N",
      description =
          "The most rows that learn together; 0 is no limit. Default: 1024; 0 to cluster.")
  private @Nullable Integer regionSize;

  @Option(
      names = "--voting-codes",
      paramLabel = "N",
      description = "The most codes that vote on a class in a merged model. Default: 8.")
  private @Nullable Integer votingCodes;

  @Mixin private LearnerFile file;

  @Override
  public void run() {
    file.check(surveys.toArray(Path[]::new));
    FedArt.Builder builder = FedArt.builder(units()).matchTracking(!noMatchTracking);
    ifGiven(clientVigilance, builder::clientVigilance);
    ifGiven(serverVigilance, builder::serverVigilance);
    ifGiven(choice, builder::choice);
    ifGiven(learningRate, builder::learningRate);
    ifGiven(maxEpochs, builder::maxEpochs);
    ifGiven(regionSize, builder::regionSize);
    ifGiven(votingCodes, builder::votingCodes);
    file.save(Failure.checkingOptions(builder::build).toBytes());
  }

  private SharedUnits units() {
    SharedUnits all = SharedUnits.load(surveys.getFirst());
    for (Path survey : surveys.subList(1, surveys.size())) {
      SharedUnits next = SharedUnits.load(survey);
      try {
        all = all.union(next);
      } catch (DataException unlike) {
        throw Failure.badInput(surveys.getFirst() + " and " + survey + ": " + unlike.getMessage());
      }
    }
    return all;
  }
}
