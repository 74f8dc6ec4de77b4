package dev.cordwood.data.stream;

import dev.cordwood.table.Table;
import java.util.concurrent.atomic.AtomicReference;

/// How far a run has come in its input, with enough of a fingerprint to know that input again.
///
/// @param rows the rows taken from it, bad ones included
/// @param headDigest a hash of the first of them, up to [StreamInput#HEAD_ROWS]
/// @param digest a hash of all of them
public record StreamPosition(long rows, long headDigest, long digest) {
  public static final StreamPosition START = new StreamPosition(0, 0, 0);

  StreamPosition after(StreamRows.Row row) {
    long next = row.digest(digest);
    return new StreamPosition(rows + 1, rows < StreamInput.HEAD_ROWS ? next : headDigest, next);
  }

  /// Whether a table starts with the rows that this position's input started with.
  public boolean isIn(Table table, StreamRows reader) {
    long wanted = Math.min(rows, StreamInput.HEAD_ROWS);
    AtomicReference<StreamPosition> at = new AtomicReference<>(START);
    table.follow(
        reader.fields(),
        batch -> {
          for (int row = 0; row < batch.rowCount() && at.get().rows < wanted; row++) {
            at.set(at.get().after(reader.new Row(batch, row)));
          }
          return at.get().rows < wanted;
        });
    return at.get().digest == headDigest;
  }
}
