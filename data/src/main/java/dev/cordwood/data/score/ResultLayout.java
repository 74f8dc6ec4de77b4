package dev.cordwood.data.score;

import dev.cordwood.data.TableScorer;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.support.OutputFile;
import dev.cordwood.table.Table;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The shape of a table of results.
///
/// @param keep the input's columns, by name or from 1, to copy in front of the results
/// @param keepsTypes whether those from Parquet have their own types in Parquet
public record ResultLayout(List<String> keep, TableScorer.Format format, boolean keepsTypes) {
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

  public List<Integer> keptColumns(Table table) {
    return NamedColumns.findAll(table, keep).stream().distinct().toList();
  }
}
