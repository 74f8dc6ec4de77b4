package dev.cordwood.engine.watch;

import dev.cordwood.engine.io.IoFailures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/// What shows that a file has changed, without reading it. Symbolic links are followed, so pointing
/// one elsewhere counts. A folder's stamp covers all that is in it.
///
/// @param modified when it was last written; for a folder, the latest of its files' times
/// @param facts the attributes of each file
record FileStamp(FileTime modified, List<Map<String, Object>> facts) {
  /// Deeper than the stages of a tuned Spark pipeline inside an MLflow model.
  private static final int MAX_DEPTH = 8;

  private static final String MODIFIED = "lastModifiedTime";
  private static final String BASIC = "fileKey,size," + MODIFIED;

  /// @throws UncheckedIOException if the file is not there to be looked at
  static FileStamp of(Path path) {
    try {
      if (!Files.isDirectory(path)) {
        return ofFacts(List.of(factsOf(path)));
      }
      try (Stream<Path> inside = Files.walk(path, MAX_DEPTH, FileVisitOption.FOLLOW_LINKS)) {
        return ofFacts(inside.sorted().map(FileStamp::factsOf).toList());
      }
    } catch (IOException failure) {
      throw IoFailures.cannot("read", path, failure);
    }
  }

  private static FileStamp ofFacts(List<Map<String, Object>> facts) {
    return new FileStamp(
        facts.stream()
            .map(each -> (FileTime) Objects.requireNonNull(each.get(MODIFIED)))
            .max(Comparator.naturalOrder())
            .orElseThrow(),
        facts);
  }

  /// `ctime` shows a file that was overwritten by one of the same size and time, as `cp -p` can do.
  private static Map<String, Object> factsOf(Path file) {
    boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
    try {
      return Files.readAttributes(file, unix ? "unix:ctime," + BASIC : BASIC);
    } catch (IOException failure) {
      throw IoFailures.cannot("read", file, failure);
    }
  }
}
