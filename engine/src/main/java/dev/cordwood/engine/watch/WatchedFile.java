package dev.cordwood.engine.watch;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// A file that may hold a model, and what has become of its content so far.
final class WatchedFile {
  private static final FileTime NEVER = FileTime.fromMillis(Long.MIN_VALUE);

  final Path path;
  final String modelName;

  private final ModelWatcher.Target target;

  /// Null while the file cannot be looked at.
  private @Nullable FileStamp stamp;

  private FileTime modified = NEVER;
  private boolean settled;
  private @Nullable FileStamp deployed;
  private @Nullable FileStamp refused;
  private @Nullable FileStamp passedOver;
  private @Nullable String reportedReadFailure;

  WatchedFile(Path path, String modelName, ModelWatcher.Target target) {
    this.path = path;
    this.modelName = modelName;
    this.target = target;
  }

  /// Takes a new stamp. A file that has changed since the last look may still be being written, and
  /// one that has just gone may be on its way back, so neither is acted on yet.
  void look(boolean isFirstLook) {
    FileStamp last = stamp;
    try {
      stamp = FileStamp.of(path);
      modified = stamp.modified();
      settled = isFirstLook || stamp.equals(last);
      if (!settled) {
        reportedReadFailure = null;
      }
    } catch (UncheckedIOException unreadable) {
      stamp = null;
      settled = false;
      if (last == null) {
        reportOnce(unreadable);
      }
    }
  }

  FileTime modified() {
    return modified;
  }

  /// Whether this has yet to be judged, or was written to replace the other.
  boolean maySucceed(WatchedFile other) {
    return (stamp != null && !stamp.equals(refused)) || modified.compareTo(other.modified) > 0;
  }

  /// Deploys the file as it is, or throws why not.
  void deployOrThrow() {
    stamp = FileStamp.of(path);
    modified = stamp.modified();
    target.deploy(modelName, path, () -> true);
    deployed = stamp;
  }

  /// Deploys the file's content if that is new and has settled, and says whether it went live.
  boolean offer() {
    FileStamp before = stamp;
    if (before == null || !settled || before.equals(deployed) || before.equals(refused)) {
      return false;
    }
    try {
      if (target.deploy(modelName, path, () -> hasStamp(before))) {
        deployed = before;
        passedOver = null;
        return true;
      }
    } catch (UncheckedIOException unreadable) {
      // This is tried again, as it can pass without the file changing.
      reportOnce(unreadable);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError refusal) {
      if (hasStamp(before)) {
        refused = before;
        target.report(path, refusal);
      }
    }
    return false;
  }

  /// Notes that a newer file has the model's name.
  void passOver(WatchedFile winner) {
    if (settled && !Objects.equals(stamp, passedOver) && !Objects.equals(stamp, refused)) {
      passedOver = stamp;
      target.report(
          path,
          new IllegalStateException(
              "%s is not used, since %s is also named '%s' and is at least as new"
                  .formatted(path, winner.path, modelName)));
    }
  }

  /// Notes that another file's model has replaced this one's, which is offered again if that goes.
  void supersede() {
    deployed = null;
  }

  private boolean hasStamp(FileStamp expected) {
    try {
      return FileStamp.of(path).equals(expected);
    } catch (UncheckedIOException gone) {
      return false;
    }
  }

  private void reportOnce(UncheckedIOException unreadable) {
    String message = String.valueOf(unreadable.getMessage());
    if (!message.equals(reportedReadFailure)) {
      reportedReadFailure = message;
      target.report(path, unreadable);
    }
  }
}
