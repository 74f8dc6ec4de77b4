package dev.cordwood.cli.incremental;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.TimeSpan;
import dev.cordwood.data.incremental.ProjectTables;
import dev.cordwood.trainer.incremental.IncrementalTree;
import dev.cordwood.trainer.incremental.StoreException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/// The argument and option that name the project of an `incremental` command.
final class ProjectFolder {
  @Parameters(index = "0", paramLabel = "PROJECT", description = "The project's folder.")
  Path path;

  @Option(
      names = "--wait",
      paramLabel = "TIME",
      description = "How long to wait while another process changes the project. Default: 60s.")
  private String wait = "60s";

  /// Opens the project for some work, and puts the store's failures in the command's terms.
  void use(Consumer<IncrementalTree> work) {
    use(() -> IncrementalTree.open(path, TimeSpan.parse("--wait", wait)), work);
  }

  void use(Supplier<IncrementalTree> opening, Consumer<IncrementalTree> work) {
    try (IncrementalTree tree = Failure.checkingOptions(opening)) {
      work.accept(tree);
    } catch (StoreException refused) {
      throw Failure.badInput(String.valueOf(refused.getMessage()));
    }
  }

  /// As [#use(Consumer)], for work that needs a tree.
  void useGrown(Consumer<IncrementalTree> work) {
    use(
        tree -> {
          if (!tree.isGrown()) {
            throw Failure.badInput(path + " has no tree yet; insert a chunk and update");
          }
          work.accept(tree);
        });
  }

  /// Refuses an output that would replace the store.
  void requireNotTheStore(@Nullable Path output) {
    Path store = path.resolve("project.db");
    OutputFiles.requireNotAnInput(output, store, Path.of(store + "-wal"), Path.of(store + "-shm"));
  }

  /// Its tables, which are matched by the names of its features.
  ProjectTables tables(IncrementalTree tree) {
    if (tree.schema().featureNames().isEmpty()) {
      throw Failure.badInput(path + " has no feature names to match the table's columns with");
    }
    return new ProjectTables(tree);
  }
}
