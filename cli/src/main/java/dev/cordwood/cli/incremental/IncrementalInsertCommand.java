package dev.cordwood.cli.incremental;

import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.trainer.incremental.ProjectReport;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "insert", description = "Stores a table as one chunk, for the next update.")
final class IncrementalInsertCommand implements Runnable {
  private final Streams streams;

  @Mixin private ProjectFolder project;

  @Parameters(index = "1", paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "Names the chunk. A name is accepted only once, so a retry adds no rows twice.")
  private String name = "";

  @Option(names = "--weight", paramLabel = "COLUMN", description = "How much each row counts.")
  private @Nullable String weight;

  @Option(names = "--update", description = "Update afterwards.")
  private boolean update;

  @Mixin private TableInput input;

  IncrementalInsertCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    project.use(
        tree -> {
          ProjectReport.Chunk stored =
              project.tables(tree).insert(input.source(data, streams), name, weight, streams);
          streams.say("stored chunk %d with %d rows".formatted(stored.id(), stored.rowCount()));
          if (update) {
            IncrementalCommand.tell(tree.update(), streams);
          }
        });
  }
}
