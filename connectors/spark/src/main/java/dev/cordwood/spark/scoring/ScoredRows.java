package dev.cordwood.spark.scoring;

import static dev.cordwood.spark.rows.Seqs.list;

import dev.cordwood.spark.rows.ExternalRows;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.IntConsumer;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.catalyst.expressions.codegen.GenerateUnsafeRowJoiner;
import org.apache.spark.sql.catalyst.expressions.codegen.UnsafeRowJoiner;
import org.apache.spark.sql.catalyst.types.DataTypeUtils;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.Platform;
import scala.collection.immutable.Seq;

/// Scores one partition: reads a block of rows ahead, scores it, and hands each row on with its
/// results.
final class ScoredRows implements Iterator<InternalRow> {
  private final scala.collection.Iterator<InternalRow> input;
  private final IntConsumer onBlock;
  private final BlockScorer scorer;

  private final GenericInternalRow results;
  private final UnsafeProjection packResults;
  private final UnsafeRowJoiner joiner;
  private final UnsafeRow current;

  /// Copies of the block's rows, since Spark reuses the row that it hands out.
  private byte[] held = new byte[0];

  private final int[] starts = new int[BlockScorer.MAX_ROWS + 1];
  private int count;
  private int next;

  /// `onBlock` is told the rows of each block.
  ScoredRows(
      scala.collection.Iterator<InternalRow> input,
      Seq<Attribute> columns,
      AppendedColumns additions,
      IntConsumer onBlock) {
    this.input = input;
    this.onBlock = onBlock;
    List<ExprId> ids = list(columns).stream().map(Attribute::exprId).toList();
    this.scorer =
        new BlockScorer(
            list(additions.calls()).stream().map(call -> placed(call, ids)).toList(),
            BlockScorer.MAX_ROWS);

    StructType resultTypes = DataTypeUtils.fromAttributes(additions.results());
    this.results = new GenericInternalRow(scorer.callCount());
    this.packResults = UnsafeProjection.create(resultTypes);
    this.joiner =
        GenerateUnsafeRowJoiner.create(DataTypeUtils.fromAttributes(columns), resultTypes);
    this.current = new UnsafeRow(ids.size());
  }

  private static BlockScorer.Call placed(ScoreCall call, List<ExprId> columns) {
    List<Integer> ordinals =
        list(call.children()).stream()
            .map(argument -> columns.indexOf(((Attribute) argument).exprId()))
            .toList();
    return new BlockScorer.Call(call.query, call.argumentTypes(), ordinals);
  }

  @Override
  public boolean hasNext() {
    return next < count || input.hasNext();
  }

  @Override
  public InternalRow next() {
    if (next == count) {
      scoreBlock();
    }
    for (int call = 0; call < scorer.callCount(); call++) {
      results.update(call, ExternalRows.internal(scorer.answer(call, next)));
    }
    current.pointTo(
        held, (long) Platform.BYTE_ARRAY_OFFSET + starts[next], starts[next + 1] - starts[next]);
    next++;
    return joiner.join(current, packResults.apply(results));
  }

  private void scoreBlock() {
    count = 0;
    next = 0;
    scorer.clear();
    for (boolean room = true; room && input.hasNext(); ) {
      UnsafeRow row = (UnsafeRow) input.next();
      room = hold(row);
      room &= scorer.add(row);
    }
    if (count == 0) {
      throw new NoSuchElementException();
    }
    scorer.score();
    onBlock.accept(count);
  }

  /// Returns whether another row may follow.
  private boolean hold(UnsafeRow row) {
    int start = starts[count];
    int end = Math.addExact(start, row.getSizeInBytes());
    if (end > held.length) {
      held = Arrays.copyOf(held, Math.max(end, 2 * start));
    }
    row.writeToMemory(held, (long) Platform.BYTE_ARRAY_OFFSET + start);
    starts[++count] = end;
    return end < BlockScorer.MAX_HELD_BYTES;
  }
}
