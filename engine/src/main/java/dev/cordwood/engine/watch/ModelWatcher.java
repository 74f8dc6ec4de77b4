package dev.cordwood.engine.watch;

import static java.util.Comparator.comparing;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/// Keeps a [Target]'s models in step with their files. It polls, because change notifications miss
/// network file systems and a link that is pointed elsewhere.
///
/// Of several files with one name, the newest that is usable serves. That depends on the files
/// alone, so a service that restarts agrees with one that saw them arrive.
public final class ModelWatcher {
  /// What the models are kept in.
  public interface Target {
    /// Reads a file, and puts its model live if `isUnchanged` still holds then. It says whether it
    /// did, and throws if the model cannot be used.
    boolean deploy(String name, Path file, BooleanSupplier isUnchanged);

    void withdraw(String name);

    void report(Path file, Throwable failure);
  }

  private static final Comparator<WatchedFile> NEWEST_FIRST =
      comparing(WatchedFile::modified).reversed().thenComparing(file -> file.path);

  private final Target target;
  private final List<WatchedFile> given = new ArrayList<>();
  private final List<WatchedFolder> folders;

  /// The file that each live model was read from.
  private final Map<String, WatchedFile> sources = new HashMap<>();

  private volatile @Nullable Future<?> polling;
  private volatile boolean stopped;

  public ModelWatcher(WatchedFiles files, Target target) {
    this.target = target;
    this.folders = files.folders().stream().map(path -> new WatchedFolder(path, target)).toList();
    files.given().forEach((name, path) -> given.add(new WatchedFile(path, name, target)));
  }

  /// Deploys what is there now on this thread, and leaves the rest to the [WatcherThread]. It
  /// throws if a path that was given cannot be used.
  public synchronized void start(Duration interval) {
    for (WatchedFile file : given) {
      file.deployOrThrow();
      sources.put(file.modelName, file);
    }
    folders.forEach(folder -> folder.look(true));
    reconcile();
    polling = WatcherThread.repeat(interval, this::poll);
  }

  /// A model that is being read may still be deployed after this returns.
  public void stop() {
    stopped = true;
    Future<?> running = polling;
    if (running != null) {
      running.cancel(false);
    }
  }

  public synchronized void poll() {
    given.forEach(file -> file.look(false));
    folders.forEach(folder -> folder.look(false));
    reconcile();
  }

  private void reconcile() {
    List<WatchedFile> all = new ArrayList<>(given);
    folders.forEach(folder -> all.addAll(folder.files()));
    all.sort(NEWEST_FIRST);
    Map<String, List<WatchedFile>> byName = new TreeMap<>();
    sources.keySet().forEach(name -> byName.put(name, new ArrayList<>()));
    for (WatchedFile file : all) {
      byName.computeIfAbsent(file.modelName, unused -> new ArrayList<>()).add(file);
    }
    byName.forEach(
        (name, files) -> {
          if (!stopped) {
            choose(name, files);
          }
        });
  }

  /// `files` are all that have the name, newest first.
  private void choose(String name, List<WatchedFile> files) {
    WatchedFile source = sources.get(name);
    for (int at = 0; at < files.size(); at++) {
      WatchedFile file = files.get(at);
      // The live model stands for its file even when that has since been spoilt.
      if (file.offer() || file.equals(source)) {
        if (source != null && !file.equals(source)) {
          source.supersede();
        }
        sources.put(name, file);
        files.subList(at + 1, files.size()).forEach(older -> older.passOver(file));
        return;
      }
    }
    // The model's file has gone. It serves on only while a successor may yet become usable.
    if (source != null && files.stream().noneMatch(file -> file.maySucceed(source))) {
      sources.remove(name);
      target.withdraw(name);
    }
  }
}
