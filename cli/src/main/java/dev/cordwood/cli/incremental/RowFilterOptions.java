package dev.cordwood.cli.incremental;

import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.data.incremental.RowSelection;
import dev.cordwood.trainer.incremental.IncrementalTree;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import picocli.CommandLine.Option;

/// The options that choose among a project's stored rows. A row must pass all that are given.
@HelpSection("Choosing rows")
final class RowFilterOptions {
  @Option(
      names = "--chunk",
      paramLabel = "CHUNKS",
      split = ",",
      description = "Only the rows of these chunks, by number or name.")
  private List<String> chunks = List.of();

  @Option(
      names = "--class",
      paramLabel = "CLASS",
      description = "Only the rows of this true class. May be repeated.")
  private List<String> classes = List.of();

  @Option(
      names = "--predicted",
      paramLabel = "CLASS",
      description = "Only the rows that the tree gives this class. May be repeated.")
  private List<String> predicted = List.of();

  @Option(names = "--misclassified", description = "Only the rows that the tree gets wrong.")
  private boolean misclassified;

  @Option(names = "--weak", description = "Only the rows in weak leaves.")
  private boolean weak;

  /// Opens a project, which must have a tree if a filter asks about it.
  void select(ProjectFolder project, BiConsumer<IncrementalTree, RowSelection> work) {
    Consumer<IncrementalTree> selecting =
        tree ->
            work.accept(
                tree, RowSelection.of(tree, chunks, classes, predicted, misclassified, weak));
    if (misclassified || weak || !predicted.isEmpty()) {
      project.useGrown(selecting);
    } else {
      project.use(selecting);
    }
  }
}
