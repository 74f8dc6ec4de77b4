package dev.cordwood.cli.federate;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.LearnerFile;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.learners.fedart.FedArt;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "merge", description = "Server, each round: makes one model of the clients' codes.")
final class FederateMergeCommand implements Runnable {
  private final Streams streams;

  @Parameters(arity = "1..*", paramLabel = "MODEL", description = "Files from 'federate learn'.")
  private List<Path> models;

  @Mixin private LearnerFile file;

  FederateMergeCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    file.check(models.toArray(Path[]::new));
    List<FedArt> clients = models.stream().map(FedArt::load).toList();
    FedArt merged = FedArt.merge(clients);
    file.save(merged.toBytes());
    String summary =
        "round %d: %d codes from the %d of %d clients\n"
            .formatted(
                merged.roundCount(),
                merged.codeCount(),
                clients.stream().mapToInt(FedArt::codeCount).sum(),
                clients.size());
    Destination.writeText(null, summary, streams);
  }
}
