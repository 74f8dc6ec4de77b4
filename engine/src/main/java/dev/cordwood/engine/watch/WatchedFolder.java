package dev.cordwood.engine.watch;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/// A folder of models, as the files that it is taken to hold.
final class WatchedFolder {
  private final Path path;
  private final ModelWatcher.Target target;
  private final Map<Path, WatchedFile> files = new HashMap<>();
  private Set<Path> lastListed = Set.of();
  private int failuresInARow;

  WatchedFolder(Path path, ModelWatcher.Target target) {
    this.path = path;
    this.target = target;
  }

  Collection<WatchedFile> files() {
    return files.values();
  }

  /// Lists the folder and looks at its files. One counts as gone when two lists in a row lack it,
  /// so that removing a file and then copying its successor leaves no gap.
  ///
  /// @throws UncheckedIOException if the first look fails; later, the folder keeps its files
  void look(boolean isFirstLook) {
    Set<Path> listed;
    try {
      listed = new HashSet<>(WatchedFiles.entriesOf(path));
      failuresInARow = 0;
    } catch (UncheckedIOException unreadable) {
      if (isFirstLook) {
        throw unreadable;
      }
      if (++failuresInARow == 2) {
        target.report(path, unreadable);
      }
      return;
    }
    files.keySet().removeIf(file -> !listed.contains(file) && !lastListed.contains(file));
    lastListed = listed;
    for (Path entry : listed) {
      if (!files.containsKey(entry) && WatchedFiles.mayBeModel(entry)) {
        files.put(entry, new WatchedFile(entry, WatchedFiles.nameOf(entry), target));
      }
    }
    files.values().forEach(file -> file.look(isFirstLook));
  }
}
