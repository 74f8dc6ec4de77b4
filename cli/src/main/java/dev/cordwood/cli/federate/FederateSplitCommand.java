package dev.cordwood.cli.federate;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.federate.ClientTables;
import dev.cordwood.engine.io.IoFailures;
import dev.cordwood.learners.fedart.ClientSplit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "split",
    description = "For a trial: deals one table's rows to clients, in even or skewed shares.")
final class FederateSplitCommand implements Runnable {
  private static final double USUAL_CONCENTRATION = 0.5;

  private final Streams streams;

  @Parameters(index = "0", paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Option(
      names = "-o",
      required = true,
      paramLabel = "FOLDER",
      description = "A new or empty folder, for client-1.csv and so on.")
  private Path folder;

  @Option(names = "--clients", paramLabel = "N", description = "Default: 5.")
  private int clientCount = 5;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description = "The column of classes, by name or from 1.")
  private @Nullable String target;

  @Option(names = "--skewed", description = "Give each client its own mix of classes (non-IID).")
  private boolean skewed;

  @Option(
      names = "--concentration",
      paramLabel = "X",
      description = "With --skewed, the Dirichlet parameter: lower is more skewed. Default: 0.5.")
  private @Nullable Double concentration;

  @Option(
      names = "--test-share",
      paramLabel = "X",
      description = "Keep this share of each class back, in test.csv. Default: 0.")
  private double testShare;

  @Option(names = "--seed", paramLabel = "N", description = "Default: 0.")
  private long seed;

  @Mixin private TableInput input;

  FederateSplitCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    if (skewed && target == null) {
      throw Failure.wrongCall("--skewed needs --target");
    }
    if (concentration != null && !skewed) {
      throw Failure.wrongCall("--concentration needs --skewed");
    }
    OutputFiles.requireFiles("-o", folder);
    ClientSplit split = Failure.checkingOptions(this::split);
    try (ClientTables tables = new ClientTables(input.source(data, streams), target)) {
      tables.assign(split, streams);
      makeEmptyFolder();
      for (int client = 0; client < clientCount; client++) {
        write(tables, client, "client-" + (client + 1) + ".csv");
      }
      if (testShare > 0) {
        write(tables, ClientSplit.TEST, "test.csv");
      }
    }
  }

  private ClientSplit split() {
    ClientSplit shares =
        skewed
            ? ClientSplit.skewed(
                clientCount, concentration == null ? USUAL_CONCENTRATION : concentration)
            : ClientSplit.even(clientCount);
    return shares.withTestShare(testShare).withSeed(seed);
  }

  /// The shares of an earlier split would mix with these.
  private void makeEmptyFolder() {
    try (Stream<Path> files = Files.list(Files.createDirectories(folder))) {
      if (files.findAny().isPresent()) {
        throw Failure.wrongCall(folder + " is not empty; give -o a new or empty folder");
      }
    } catch (IOException failure) {
      throw IoFailures.cannot("make the folder", folder, failure);
    }
  }

  private void write(ClientTables tables, int client, String name) {
    try (Destination destination = Destination.open(folder.resolve(name), streams)) {
      long rowCount = destination.produce(out -> tables.write(client, out));
      destination.commit();
      Destination.writeText(null, "%s: %d rows\n".formatted(name, rowCount), streams);
    }
  }
}
