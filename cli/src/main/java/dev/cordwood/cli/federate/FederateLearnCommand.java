package dev.cordwood.cli.federate;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.LearnerFile;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.federate.ClientRows;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.learners.fedart.FedArt;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "learn",
    description = "Client, each round: learns a table, going on from the server's latest model.")
final class FederateLearnCommand implements Runnable {
  private final Streams streams;

  @Parameters(index = "0", paramLabel = "MODEL", description = "From 'federate start' or 'merge'.")
  private Path model;

  @Parameters(index = "1", paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Mixin private LearnerFile file;
  @Mixin private FederateInput input;

  FederateLearnCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    file.check(model, data);
    FedArt start = FedArt.load(model);
    List<String> agreed = start.schema().classNames();
    if (agreed.isEmpty() == input.hasTarget()) {
      throw Failure.wrongCall(
          model
              + (agreed.isEmpty()
                  ? " clusters, as its surveys had no target; leave --target out"
                  : " classifies, so it needs --target"));
    }
    ClientRows examples = input.read(data, start.schema(), streams);
    FedArt learned =
        agreed.isEmpty()
            ? start.learn(examples.rows())
            : start.learn(examples.rows(), number(examples.classNames(), agreed));
    file.save(learned.toBytes());
    String summary =
        "round %d: %d codes from %d rows\n"
            .formatted(learned.roundCount() + 1, learned.codeCount(), examples.rowCount());
    Destination.writeText(null, summary, streams);
  }

  private int[] number(List<String> names, List<String> agreed) {
    int[] classes = names.stream().mapToInt(agreed::indexOf).toArray();
    for (int row = 0; row < classes.length; row++) {
      if (classes[row] < 0) {
        throw Failure.badInput(
            "%s, data row %d: the class %s is in none of the surveys that %s was started from"
                .formatted(TableInput.nameOf(data), row + 1, Refusal.quote(names.get(row)), model));
      }
    }
    return classes;
  }
}
