package dev.cordwood.data.score;

import dev.cordwood.data.TableScorer;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.support.OutputFile;
import dev.cordwood.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// The shape of a table of results.
///
/// @param keep the input's columns, by name or from 1, to copy in front of the results
/// @param keepsTypes whether those from Parquet have their own types in Parquet
public record ResultLayout(List<String> keep, TableScorer.Format format, boolean keepsTypes) {
  private static final Pattern OTHER_FORMAT =
      Pattern.compile(
          "(?i)\\.(pq|pqt|parq|parquet\\.(gz|gzip|snappy|zstd)|json(\\.gz)?|feather|arrow|orc|avro|xlsx?|zst|bz2|xz|zip)$");

  /// The format that a file's name says, and else CSV.
  public static TableScorer.Format formatOf(@Nullable Path file) {
    if (file == null) {
      return TableScorer.Format.CSV;
    }
    for (String ending : List.of(".jsonl", ".ndjson", ".jsonl.gz", ".ndjson.gz")) {
      if (OutputFile.endsIn(file, ending)) {
        return TableScorer.Format.JSONL;
      }
    }
    return OutputFile.endsIn(file, ".parquet")
        ? TableScorer.Format.PARQUET
        : TableScorer.Format.CSV;
  }

  /// A warning, if a file's name promises another format than [#formatOf] gives it.
  public static Optional<String> doubtAbout(Path file) {
    return OTHER_FORMAT.matcher(file.toString()).find()
        ? Optional.of(
            file
                + " is written as CSV, despite its name; for another format, end the name in .parquet or .jsonl")
        : Optional.empty();
  }

  public List<Integer> keptColumns(Table table) {
    return NamedColumns.findAll(table, keep).stream().distinct().toList();
  }
}
