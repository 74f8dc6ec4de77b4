package dev.cordwood.table.parts;

import static dev.cordwood.table.read.ReadFailures.unreadable;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.Words;
import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/// The files of a table that is a folder or a glob, in the order of their names.
public final class PartFiles {
  /// @param name its path from the table's folder, with `/` between the names
  record Part(Path file, String name, long bytes) {}

  final List<Part> parts = new ArrayList<>();
  final List<String> notes = new ArrayList<>();

  private final PartPattern pattern;
  private final String tableName;

  private PartFiles(PartPattern pattern, String tableName) {
    this.pattern = pattern;
    this.tableName = tableName;
  }

  /// Empty if the path is neither a folder nor a glob.
  public static Optional<PartFiles> of(Path table, String name) {
    return PartPattern.of(table).map(pattern -> new PartFiles(pattern, name).list());
  }

  /// The size of a file, or of all parts. It is 0 where it is unknown.
  public static long bytesOf(Path table) {
    return of(table, table.toString()).map(PartFiles::bytes).orElse(table.toFile().length());
  }

  /// Whether a file is among a table's parts, or would be once it is written.
  public static boolean wouldTake(Path table, Path file) {
    Optional<PartPattern> pattern = PartPattern.of(table);
    try {
      if (pattern.isEmpty() || (Files.exists(file) && !Files.isRegularFile(file))) {
        return false;
      }
      Path folder = pattern.get().folder().toRealPath();
      Path absolute = file.toAbsolutePath();
      Path real =
          Files.exists(file)
              ? file.toRealPath()
              : absolute.resolveSibling("").toRealPath().resolve(absolute.getFileName());
      return real.startsWith(folder) && pattern.get().takes(folder.relativize(real));
    } catch (IOException missingFolder) {
      // Reading the one or writing the other will report it.
      return false;
    }
  }

  /// Where the parts' names start.
  Path folder() {
    return pattern.folder();
  }

  long bytes() {
    return parts.stream().mapToLong(Part::bytes).sum();
  }

  private PartFiles list() {
    try {
      if (Files.isDirectory(pattern.folder())) {
        for (Path at = pattern.folder().toRealPath(); at != null; at = at.getParent()) {
          checkFolder(at);
          if (!ManagedTables.mayBeInsideOne(at)) {
            break;
          }
        }
        Files.walkFileTree(
            pattern.folder(), Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new Walk());
      }
    } catch (IOException failure) {
      throw unreadable(tableName, failure);
    }
    if (parts.isEmpty()) {
      throw new TableException(
          pattern.isGlob()
              ? "cannot read " + tableName + ": no such file, and none matches it as a glob"
              : tableName + " is a folder without data files");
    }
    parts.sort(Comparator.comparing(Part::name));
    noteBlankParquet();
    return this;
  }

  /// Parquet without rows still has a footer, so a file of no bytes is what a failed write leaves.
  private void noteBlankParquet() {
    List<Part> blank =
        parts.stream()
            .filter(part -> part.bytes() == 0 && part.name().endsWith(".parquet"))
            .toList();
    if (!blank.isEmpty()) {
      note(
          "skipped %s of 0 bytes, whose writing may have failed; the first is %s"
              .formatted(Words.count(blank.size(), "Parquet part"), blank.getFirst().file()));
    }
  }

  /// A glob is the user's own choice of files, so it gets a warning where a folder is refused.
  private void checkFolder(Path folder) {
    Optional<String> kind = ManagedTables.kindOf(folder);
    if (kind.isPresent() && !pattern.isGlob()) {
      throw new TableException(
          "%s holds files of %s, which may include deleted rows and old versions; export the table as plain Parquet, or choose its files with a glob"
              .formatted(tableName, kind.get()));
    }
    kind.ifPresent(
        each ->
            note("these are files of " + each + ", and may hold deleted rows and old versions"));
    if (Files.isDirectory(folder.resolve("_temporary"))
        && !Files.exists(folder.resolve("_SUCCESS"))) {
      note("it has _temporary and no _SUCCESS, so the job that writes it may not have finished");
    }
    if (Files.isDirectory(folder.resolve("_spark_metadata"))) {
      note("a Spark stream writes it, and files of batches that were never committed are read too");
    }
  }

  private void note(String note) {
    if (!notes.contains(note)) {
      notes.add(note);
    }
  }

  private final class Walk extends SimpleFileVisitor<Path> {
    /// A URI keeps the bytes of a name, which a string loses in a locale without UTF-8.
    private final int folderChars = pattern.folder().toUri().getPath().length();

    @Override
    public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
      if (!folder.equals(pattern.folder()) && !pattern.mayTakeWithin(relative(folder))) {
        return FileVisitResult.SKIP_SUBTREE;
      }
      checkFolder(folder);
      return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
      if (pattern.takes(relative(file))) {
        if (!attributes.isRegularFile()) {
          throw new TableException(
              "the part %s is %s"
                  .formatted(
                      file, attributes.isSymbolicLink() ? "a broken link" : "no regular file"));
        }
        parts.add(new Part(file, file.toUri().getPath().substring(folderChars), attributes.size()));
      }
      return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException failure) {
      if (!file.equals(pattern.folder()) && !pattern.mayTakeWithin(relative(file))) {
        return FileVisitResult.CONTINUE;
      }
      throw failure instanceof FileSystemLoopException
          ? new TableException(file + " is a link to a folder that holds it", failure)
          : unreadable(file.toString(), failure);
    }

    private Path relative(Path file) {
      return pattern.folder().relativize(file);
    }
  }
}
