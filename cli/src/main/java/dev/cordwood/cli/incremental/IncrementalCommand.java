package dev.cordwood.cli.incremental;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.TableScorer;
import dev.cordwood.data.incremental.FrequencyReport;
import dev.cordwood.data.incremental.StoredRowTable;
import dev.cordwood.data.score.ResultLayout;
import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.incremental.ClassFrequencies;
import dev.cordwood.trainer.incremental.IncrementalTree;
import dev.cordwood.trainer.incremental.ProjectReport;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The subcommands that read no table are its methods.
@Command(
    name = "incremental",
    addMethodSubcommands = false,
    description =
        "Keeps a decision tree and its rows in a folder, and mends it as the data drifts.")
public final class IncrementalCommand {
  private final Streams streams;

  private IncrementalCommand(Streams streams) {
    this.streams = streams;
  }

  public static CommandLine withSteps(Streams streams) {
    return new CommandLine(new IncrementalCommand(streams))
        .addSubcommand(new IncrementalCreateCommand(streams))
        .addSubcommand(new IncrementalInsertCommand(streams))
        .addSubcommand(method("update"))
        .addSubcommand(method("rebuild"))
        .addSubcommand(method("regrow"))
        .addSubcommand(new IncrementalPredictCommand(streams))
        .addSubcommand(new IncrementalReportCommand(streams))
        .addSubcommand(method("rows"))
        .addSubcommand(method("frequencies"))
        .addSubcommand(method("snapshot"))
        .addSubcommand(method("configure"))
        .addSubcommand(method("verify"));
  }

  /// Added by hand, so that the help lists them in the order of their use.
  private static CommandLine method(String name) {
    return new CommandLine(
        CommandLine.getCommandMethods(IncrementalCommand.class, name).getFirst());
  }

  @Command(name = "configure", description = "Changes the given settings, and prints all as JSON.")
  void configure(@Mixin ProjectFolder project, @Mixin IncrementalOptions options) {
    project.use(
        tree -> {
          tree.configure(options::applyTo);
          Destination.writeText(null, tree.settings() + "\n", streams);
        });
  }

  @Command(name = "update", description = "Learns the pending chunks.")
  void update(@Mixin ProjectFolder project) {
    project.use(tree -> tell(tree.update(), streams));
  }

  @Command(name = "rebuild", description = "Grows a tree under the weak leaves, if it is better.")
  void rebuild(@Mixin ProjectFolder project) {
    project.useGrown(tree -> streams.say(describe(tree.rebuild())));
  }

  @Command(name = "regrow", description = "Replaces all generations by one tree of all rows.")
  void regrow(@Mixin ProjectFolder project) {
    project.useGrown(tree -> streams.say(describe(tree.regrow())));
  }

  @Command(name = "verify", description = "Checks the store, and every count against the rows.")
  void verify(@Mixin ProjectFolder project) {
    project.use(
        tree -> streams.say("%s is sound, with %d rows".formatted(project.path, tree.verify())));
  }

  @Command(
      name = "rows",
      description = "Writes stored rows as CSV, with their ids, chunks and predictions.")
  void rows(
      @Mixin ProjectFolder project,
      @Mixin RowFilterOptions filters,
      @Option(names = "-o", paramLabel = "FILE", description = Destination.DESCRIPTION)
          @Nullable Path target) {
    if (ResultLayout.formatOf(target) != TableScorer.Format.CSV) {
      throw Failure.wrongCall("stored rows are written as CSV; give -o a name that ends in .csv");
    }
    project.requireNotTheStore(target);
    filters.select(
        project,
        (tree, selection) ->
            Destination.write(target, streams, out -> StoredRowTable.write(tree, selection, out)));
  }

  @Command(
      name = "frequencies",
      description = "Prints the stored rows' class weights and histograms as JSON.")
  void frequencies(
      @Mixin ProjectFolder project,
      @Mixin RowFilterOptions filters,
      @Option(names = "-o", paramLabel = "FILE", description = Destination.DESCRIPTION)
          @Nullable Path target) {
    project.requireNotTheStore(target);
    filters.select(
        project,
        (tree, selection) -> {
          ClassFrequencies sums = tree.frequencies(selection.chunks(), selection.rows());
          Destination.writeText(target, FrequencyReport.toJson(sums) + "\n", streams);
        });
  }

  @Command(name = "snapshot", description = "Writes the tree as a .cord model.")
  void snapshot(
      @Mixin ProjectFolder project,
      @Option(
              names = "-o",
              paramLabel = "FILE",
              required = true,
              description = "The file to write.")
          Path target) {
    OutputFiles.requireFiles("-o", target);
    project.requireNotTheStore(target);
    project.useGrown(
        tree -> {
          try (Forest forest = tree.snapshot()) {
            forest.save(target);
          }
        });
  }

  static void tell(IncrementalTree.Update update, Streams streams) {
    if (update.learned().isEmpty()) {
      streams.say("no chunk is pending");
    }
    for (ProjectReport.Chunk chunk : update.learned()) {
      streams.say(
          (chunk.correctOnArrival().isPresent()
                  ? "learned chunk %d, of which %d rows in %d were predicted right"
                  : "grew the tree from chunk %d, of which it gets %d rows in %d right")
              .formatted(
                  chunk.id(), chunk.correctOnArrival().orElse(chunk.correct()), chunk.rowCount()));
      update.rebuilds().stream()
          .filter(rebuild -> rebuild.afterChunk() == chunk.id())
          .forEach(rebuild -> streams.say(describe(rebuild)));
    }
    update.removed().forEach(chunk -> streams.say("removed the rows of chunk " + chunk.id()));
  }

  private static String describe(ProjectReport.Rebuild rebuild) {
    String change =
        "%d of %d rows are right, and %d were"
            .formatted(rebuild.correctAfter(), rebuild.rowCount(), rebuild.correctBefore());
    return switch (rebuild.outcome()) {
      case KEPT -> "rebuilt the weak leaves (" + rebuild.leafCount() + "): " + change;
      case REGROWN -> "regrew the tree: " + change;
      case NO_BETTER ->
          "left the weak leaves (" + rebuild.leafCount() + ") as they are: a new tree is no better";
      case NO_WEAK_LEAVES -> "no leaf is weak";
    };
  }
}
