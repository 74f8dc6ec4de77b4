package dev.cordwood.table;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A table in one file format. Cutting it into chunks is sequential and cheap; decoding a chunk is
/// the costly part, and may happen on any thread.
interface Source extends Closeable {
  /// Rows that are yet to be decoded.
  @FunctionalInterface
  interface Chunk {
    RowBatch decode();
  }

  /// One name for each column, or none when the table has no header.
  List<String> names();

  int columnCount();

  /// What was assumed about the file's layout that the user should know.
  List<String> notes();

  /// The next chunk of at most `maxRows` rows, or null after the last.
  @Nullable Chunk next(Selection selection, int maxRows) throws IOException;
}
