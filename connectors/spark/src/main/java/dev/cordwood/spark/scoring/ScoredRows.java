package dev.cordwood.spark.scoring;

import static dev.cordwood.spark.rows.Seqs.list;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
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
  /// Two of the kernels' widest blocks.
  private static final int MAX_ROWS = 1024;

  /// Ends a block early when rows carry large values past the scoring.
  private static final int MAX_HELD_BYTES = 8 << 20;

  /// Calls that agree in this read their features once.
  private record Features(long forest, List<Integer> ordinals) {}

  private final scala.collection.Iterator<InternalRow> input;
  private final IntConsumer onBlock;
  private final RowBlock[] blocks;
  private final Answers[] answers;
  private final int capacity;

  private final GenericInternalRow results;
  private final UnsafeProjection packResults;
  private final UnsafeRowJoiner joiner;
  private final UnsafeRow current;

  /// Copies of the block's rows, since Spark reuses the row that it hands out.
  private byte[] held = new byte[0];

  private final int[] starts = new int[MAX_ROWS + 1];
  private int count;
  private int next;

  /// `onBlock` is told the rows of each block.
  ScoredRows(
      scala.collection.Iterator<InternalRow> input,
      Seq<Attribute> columns,
      Additions additions,
      IntConsumer onBlock) {
    this.input = input;
    this.onBlock = onBlock;
    List<ExprId> ids = list(columns).stream().map(Attribute::exprId).toList();
    Map<Features, RowBlock> shared = new HashMap<>();
    this.answers =
        list(additions.calls()).stream()
            .map(call -> new Answers(call.query, blockFor(call, ids, shared), MAX_ROWS))
            .toArray(Answers[]::new);
    this.blocks = shared.values().toArray(RowBlock[]::new);
    this.capacity = Arrays.stream(answers).mapToInt(each -> each.capacity).min().orElse(MAX_ROWS);

    StructType resultTypes = DataTypeUtils.fromAttributes(additions.results());
    this.results = new GenericInternalRow(answers.length);
    this.packResults = UnsafeProjection.create(resultTypes);
    this.joiner =
        GenerateUnsafeRowJoiner.create(DataTypeUtils.fromAttributes(columns), resultTypes);
    this.current = new UnsafeRow(ids.size());
  }

  private static RowBlock blockFor(
      ScoreCall call, List<ExprId> columns, Map<Features, RowBlock> shared) {
    List<Integer> ordinals =
        list(call.children()).stream()
            .map(argument -> columns.indexOf(((Attribute) argument).exprId()))
            .toList();
    return shared.computeIfAbsent(
        new Features(call.query.cord().id(), ordinals),
        key -> call.newBlock(ordinals.stream().mapToInt(Integer::intValue).toArray(), MAX_ROWS));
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
    for (int call = 0; call < answers.length; call++) {
      results.update(call, answers[call].get(next));
    }
    current.pointTo(
        held, (long) Platform.BYTE_ARRAY_OFFSET + starts[next], starts[next + 1] - starts[next]);
    next++;
    return joiner.join(current, packResults.apply(results));
  }

  private void scoreBlock() {
    count = 0;
    next = 0;
    for (RowBlock block : blocks) {
      block.clear();
    }
    for (boolean room = true; room && input.hasNext(); ) {
      UnsafeRow row = (UnsafeRow) input.next();
      room = hold(row);
      for (RowBlock block : blocks) {
        room &= block.add(row);
      }
    }
    if (count == 0) {
      throw new NoSuchElementException();
    }
    for (Answers each : answers) {
      each.score();
    }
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
    return count < capacity && end < MAX_HELD_BYTES;
  }
}
