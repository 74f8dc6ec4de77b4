package dev.cordwood.kernels.cpu.shap;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;
import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.rank.BlockRanker;
import dev.cordwood.kernels.cpu.rank.ByteSplit;
import dev.cordwood.kernels.cpu.rank.Channels;
import dev.cordwood.kernels.cpu.rank.RankColumns;
import dev.cordwood.kernels.cpu.rank.RowRanker;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.PlainWalk;
import dev.cordwood.kernels.layout.TreeShape;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// All that a [Pass] needs to know of a row, as numbered questions with the answer yes or no. A
/// SHAP value depends on every split, reached or not, so all are answered beforehand.
///
/// After [#ALWAYS] come the forest's distinct tests, which ask whether the row goes right. Then
/// come the *guards*, which ask whether it takes given sides at several tests.
final class Questions {
  /// The question whose answer is always yes.
  static final int ALWAYS = 0;

  private static final int FIRST_TEST = 1;
  private static final long LOW_BITS = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  /// Multiplying by it collects the [#HIGH_BITS] in the top byte.
  private static final long GATHER = 0x0002040810204081L;

  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final Scratch.Slot<double[]> FLAGS =
      new Scratch.Slot<>(Double.BYTES, double[]::new);
  private static final Scratch.Slot<long[]> BITS = new Scratch.Slot<>(Long.BYTES, long[]::new);

  /// Yes if `before` is, and the row goes to that side at the test.
  private record Guard(int before, int test, boolean right) {}

  private record Rankers(RowRanker row, BlockRanker scalarBlock, BlockRanker vectorBlock) {
    static Rankers of(Channels channels) {
      return new Rankers(
          new RowRanker(channels, false),
          new BlockRanker(channels, false),
          new BlockRanker(channels, VectorSupport.ENABLED));
    }

    BlockRanker block(boolean vectors) {
      return vectors ? vectorBlock : scalarBlock;
    }
  }

  private final PackedForest forest;

  /// Null for a forest with too many columns, whose splits are each asked directly.
  private final @Nullable Rankers rankers;

  /// [ByteSplit]s, or without rankers the packed nodes.
  private final int[] tests;

  /// For each guard: its `before`, its test, and 1 for the left side or else 0.
  private final int[] guards;

  private final int firstGuard;
  private final int count;

  private Questions(PackedForest forest, @Nullable RankColumns columns, int[] tests, int[] guards) {
    this.forest = forest;
    this.rankers = columns == null ? null : Rankers.of(columns.channels());
    this.tests = tests;
    this.guards = guards;
    this.firstGuard = FIRST_TEST + tests.length;
    this.count = firstGuard + guards.length / 3;
  }

  /// Each answer of one row, as 1 or 0.
  double[] askRow(Rows rows, int row, Scratch scratch) {
    double[] answers = scratch.reserve(FLAGS, count);
    answers[ALWAYS] = 1;
    if (rankers != null) {
      testRow(tests, rankers.row.rank(rows, row, scratch), answers);
    } else {
      for (int i = 0; i < tests.length; i++) {
        answers[FIRST_TEST + i] = side(tests[i], rows, row);
      }
    }
    for (int i = 0; i < count - firstGuard; i++) {
      answers[firstGuard + i] =
          answers[guards[3 * i]] * Math.abs(answers[guards[3 * i + 1]] - guards[3 * i + 2]);
    }
    return answers;
  }

  /// The answers of up to 64 rows, with the first row's in the lowest bit.
  long[] askRows(Rows rows, int firstRow, int rowCount, boolean vectors, Scratch scratch) {
    long[] answers = scratch.reserve(BITS, count);
    answers[ALWAYS] = -1;
    byte[] columns =
        rankers == null ? null : rankers.block(vectors).rank(rows, firstRow, rowCount, scratch);
    for (int i = 0; i < tests.length; i++) {
      answers[FIRST_TEST + i] =
          columns != null
              ? testRows(tests[i], columns, rowCount)
              : sides(tests[i], rows, firstRow, rowCount);
    }
    for (int i = 0; i < count - firstGuard; i++) {
      answers[firstGuard + i] =
          answers[guards[3 * i]] & (answers[guards[3 * i + 1]] ^ -guards[3 * i + 2]);
    }
    return answers;
  }

  /// Each pattern of `count` answers in turn, as so many ones and zeros.
  static double[] everyPattern(int count) {
    double[] flags = new double[count * (1 << count)];
    Arrays.setAll(flags, i -> ((i / count) >> (i % count)) & 1);
    return flags;
  }

  private static void testRow(int[] tests, byte[] columns, double[] answers) {
    for (int i = 0; i < tests.length; i++) {
      answers[FIRST_TEST + i] = ByteSplit.side(tests[i], columns[ByteSplit.column(tests[i])]);
    }
  }

  /// [ByteSplit#side] for eight bytes at a time. Once they are unsigned, a byte is above the cut if
  /// adding the cut's complement carries.
  private static long testRows(int test, byte[] columns, int rowCount) {
    int start = ByteSplit.column(test) * BLOCK_ROWS;
    long wrap = ByteSplit.bias(test) & LOW_BITS;
    long complement = (Byte.MAX_VALUE - ByteSplit.cut(test)) * LOW_BITS;
    long sides = 0;
    for (int row = 0; row < rowCount; row += Long.BYTES) {
      long bytes = (long) EIGHT_BYTES.get(columns, start + row);
      long unsigned = ((bytes | HIGH_BITS) - wrap) ^ (bytes & HIGH_BITS);
      long low = (unsigned & ~HIGH_BITS) + (complement & ~HIGH_BITS);
      long carries = ((unsigned & complement) | ((unsigned | complement) & low)) & HIGH_BITS;
      sides |= ((carries * GATHER) >>> 56) << row;
    }
    return sides;
  }

  private long sides(int node, Rows rows, int firstRow, int rowCount) {
    long sides = 0;
    for (int row = 0; row < rowCount; row++) {
      sides |= (long) side(node, rows, firstRow + row) << row;
    }
    return sides;
  }

  private int side(int node, Rows rows, int row) {
    int feature = PackedNode.feature(PackedNode.tag(forest.nodes(), node));
    return PlainWalk.goesLeft(forest, node, PlainWalk.input(forest, feature, rows, row)) ? 0 : 1;
  }

  /// Numbers the questions of a forest.
  static final class Builder {
    private final PackedForest forest;
    private final @Nullable RankColumns columns;
    private final Map<Integer, Integer> tests = new LinkedHashMap<>();
    private final Map<Guard, Integer> guards = new LinkedHashMap<>();

    Builder(PackedForest forest, List<TreeShape> shapes) {
      this.forest = forest;
      this.columns = RankColumns.derive(forest, shapes.size()).orElse(null);
      for (TreeShape shape : shapes) {
        for (int at = 0; at < shape.size(); at++) {
          if (!shape.isLeaf(at)) {
            tests.putIfAbsent(test(shape.node(at)), FIRST_TEST + tests.size());
          }
        }
      }
    }

    /// The question of a packed split node.
    int of(int node) {
      return requireNonNull(tests.get(test(node)));
    }

    /// The guard that asks for a yes to `before`, and for one side of a test.
    int both(int before, int test, boolean right) {
      int next = FIRST_TEST + tests.size() + guards.size();
      return guards.computeIfAbsent(new Guard(before, test, right), unused -> next);
    }

    Questions build() {
      int[] fields = new int[3 * guards.size()];
      int at = 0;
      for (Guard guard : guards.keySet()) {
        fields[at++] = guard.before;
        fields[at++] = guard.test;
        fields[at++] = guard.right ? 0 : 1;
      }
      return new Questions(
          forest, columns, tests.keySet().stream().mapToInt(Integer::intValue).toArray(), fields);
    }

    private int test(int node) {
      return columns == null ? node : columns.test(node);
    }
  }
}
