package dev.cordwood.spark.scoring;

import dev.cordwood.spark.rows.ExternalRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;
import scala.Product;

/// As [ScoredRows], for the rows of Spark's public API.
final class ScoredExternalRows implements Iterator<Row> {
  private final Iterator<Row> input;
  private final int[] features;
  private final BlockScorer scorer;
  private final List<Row> held = new ArrayList<>();
  private int next;

  /// The calls are given the fields at `features`, and no others.
  ScoredExternalRows(Iterator<Row> input, int[] features, List<BlockScorer.Call> calls) {
    this.input = input;
    this.features = features;
    this.scorer = new BlockScorer(calls, BlockScorer.MAX_ROWS);
  }

  @Override
  public boolean hasNext() {
    return next < held.size() || input.hasNext();
  }

  @Override
  public Row next() {
    if (next == held.size()) {
      scoreBlock();
    }
    Row row = held.get(next);
    Object[] values = new Object[row.size() + scorer.callCount()];
    Arrays.setAll(values, i -> i < row.size() ? row.get(i) : scorer.answer(i - row.size(), next));
    next++;
    return RowFactory.create(values);
  }

  private void scoreBlock() {
    next = 0;
    held.clear();
    scorer.clear();
    long bytes = 0;
    for (boolean room = true; room && input.hasNext(); ) {
      Row row = input.next();
      held.add(row);
      bytes += roughBytes(row);
      room = scorer.add(ExternalRows.select(row, features)) && bytes < BlockScorer.MAX_HELD_BYTES;
    }
    if (held.isEmpty()) {
      throw new NoSuchElementException();
    }
    scorer.score();
  }

  private static long roughBytes(@Nullable Object value) {
    return switch (value) {
      case Number unused -> Long.BYTES;
      case byte[] bytes -> bytes.length;
      case String text -> text.length();
      case Vector vector -> (long) Double.BYTES * vector.numActives();
      case Row row -> roughBytesOfAll(row.toSeq().iterator());
      case scala.collection.Iterable<?> items -> roughBytesOfAll(items.iterator());
      case Product mapEntry -> roughBytesOfAll(mapEntry.productIterator());
      case null, default -> Long.BYTES;
    };
  }

  private static long roughBytesOfAll(scala.collection.Iterator<?> values) {
    long bytes = 0;
    while (values.hasNext()) {
      bytes += roughBytes(values.next());
    }
    return bytes;
  }
}
