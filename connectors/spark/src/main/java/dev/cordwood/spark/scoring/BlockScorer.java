package dev.cordwood.spark.scoring;

import dev.cordwood.engine.Forest;
import dev.cordwood.spark.rows.FeatureReader;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;

/// Gathers the features of some rows, and answers several queries about them. Every route scores
/// through it, so they cannot disagree.
final class BlockScorer {
  /// Two of the kernels' widest blocks.
  static final int MAX_ROWS = 1024;

  /// Ends a block early when rows carry large values past the scoring.
  static final int MAX_HELD_BYTES = 8 << 20;

  /// A query, and the types and places of its features in a row.
  record Call(Query query, List<DataType> types, List<Integer> ordinals) {
    /// For rows that hold the features alone.
    Call(Query query, List<DataType> types) {
      this(query, types, IntStream.range(0, types.size()).boxed().toList());
    }

    /// Reads its features.
    ///
    /// @throws IllegalArgumentException if their types do not suit the forest
    FeatureReader reader() {
      return FeatureReader.of(
          query.open().forest(), types, ordinals.stream().mapToInt(Integer::intValue).toArray());
    }
  }

  /// Calls that agree in this read their features once.
  private record Features(long forest, List<Integer> ordinals) {}

  private final FeatureBlock[] blocks;
  private final BlockResults[] answers;
  private final int capacity;
  private int count;

  BlockScorer(List<Call> calls, int maxRows) {
    Map<Features, FeatureBlock> shared = new HashMap<>();
    this.answers = new BlockResults[calls.size()];
    for (int i = 0; i < answers.length; i++) {
      Call call = calls.get(i);
      Forest forest = call.query().open().forest();
      FeatureBlock block =
          shared.computeIfAbsent(
              new Features(call.query().cord().id(), call.ordinals()),
              unused -> FeatureBlock.of(forest, call.reader(), maxRows));
      answers[i] = new BlockResults(call.query(), block, maxRows);
    }
    this.blocks = shared.values().toArray(FeatureBlock[]::new);
    this.capacity = Arrays.stream(answers).mapToInt(each -> each.capacity).min().orElse(maxRows);
  }

  int callCount() {
    return answers.length;
  }

  void clear() {
    count = 0;
    for (FeatureBlock block : blocks) {
      block.clear();
    }
  }

  /// Returns whether another row fits.
  boolean add(InternalRow row) {
    boolean room = ++count < capacity;
    for (FeatureBlock block : blocks) {
      room &= block.add(row);
    }
    return room;
  }

  void score() {
    for (BlockResults each : answers) {
      each.score();
    }
  }

  /// A `Double` or a Spark ML vector.
  Object answer(int call, int row) {
    return answers[call].get(row);
  }

  /// The first call's answer for a block of one row.
  Object scoreOne(InternalRow row) {
    clear();
    add(row);
    score();
    return answer(0, 0);
  }
}
