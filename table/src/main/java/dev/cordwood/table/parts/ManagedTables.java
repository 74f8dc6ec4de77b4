package dev.cordwood.table.parts;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/// Knows the folders in which a log or manifest says which files count. Reading all of them would
/// bring back rows that were deleted, and both versions of those that were updated.
final class ManagedTables {
  private static final Pattern ICEBERG_METADATA =
      Pattern.compile("^(v\\d+|\\d+-[-\\p{XDigit}]+)(\\.gz)?\\.metadata\\.json");

  private ManagedTables() {}

  /// What a folder is the top of, such as `a Delta Lake table`.
  static Optional<String> kindOf(Path folder) {
    if (Files.isDirectory(folder.resolve("_delta_log"))) {
      return Optional.of("a Delta Lake table");
    }
    if (Files.isDirectory(folder.resolve(".hoodie"))) {
      return Optional.of("a Hudi table");
    }
    return holdsIcebergMetadata(folder.resolve("metadata"))
        ? Optional.of("an Iceberg table")
        : Optional.empty();
  }

  /// Whether a folder is named as those are that lie between such a table's top and its files.
  static boolean mayBeInsideOne(Path folder) {
    String name = String.valueOf(folder.getFileName());
    return name.contains("=") || name.equals("data");
  }

  private static boolean holdsIcebergMetadata(Path folder) {
    String[] names = Files.isDirectory(folder) ? new File(folder.toString()).list() : null;
    return names != null && Arrays.stream(names).anyMatch(ICEBERG_METADATA.asPredicate());
  }
}
