package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.score;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Node;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Phaser;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/// Scratch memory follows the calls in flight, and belongs to no scorer.
@Timeout(180)
class ScratchMemoryTest {
  private static final int FEATURES = 12;
  private static final int LABELS = 1000;
  private static final int ROWS = 300;

  private final double[] rows =
      new SplittableRandom(1).ints(ROWS * FEATURES, 0, LABELS).asDoubleStream().toArray();

  /// Each model needs 1.5 MB for a block, so that keeping it for each call would take 740 MB in the
  /// first case and 310 MB in the second.
  @ParameterizedTest
  @CsvSource({"60, 8, false", "1, 200, true"})
  void manyModelsAndCallersKeepLittle(int models, int callers, boolean virtual) throws Exception {
    List<Scorer> scorers =
        IntStream.range(0, models)
            .mapToObj(seed -> Scorer.builder(categorical(seed, 100)).build())
            .toList();
    long before = bytesInUse();
    Thread.Builder threads = virtual ? Thread.ofVirtual() : Thread.ofPlatform();
    try (ExecutorService pool = Executors.newThreadPerTaskExecutor(threads.factory())) {
      for (Scorer scorer : scorers) {
        Phaser allInFlight = new Phaser(callers);
        Callable<float[]> call =
            () -> {
              float[] out = new float[ROWS];
              scorer.predict(waitingRows(allInFlight), out);
              return out;
            };
        List<Future<float[]>> answers = pool.invokeAll(Collections.nCopies(callers, call));
        float[] alone = Scoring.floats(score(scorer, rows, ROWS));
        for (Future<float[]> answer : answers) {
          assertThat(answer.get()).isEqualTo(alone);
        }
      }
    }
    assertThat(bytesInUse() - before).isLessThan(64_000_000);
    scorers.forEach(Scorer::close);
    assertThat(bytesInUse() - before).isLessThan(4_000_000);
  }

  /// Its block takes 25 MB.
  @Test
  void aHugeCallLeavesNothingBehindAnOpenScorer() {
    try (Forest forest = categorical(0, 1600);
        Scorer scorer = Scorer.builder(forest).kernel("walk").build()) {
      long before = bytesInUse();
      double[] first = score(scorer, rows, ROWS);
      assertThat(bytesInUse() - before).isLessThan(4_000_000);
      assertThat(score(scorer, rows, ROWS)).isEqualTo(first);
    }
  }

  /// The pairs of its 1,500 features take 18 MB.
  @Test
  void wideInteractionsLeaveNothingBehindAnOpenScorer() {
    int width = 1500;
    try (Forest forest = stumps(width);
        Scorer scorer = Scorer.builder(forest).output(Output.SHAP_INTERACTIONS).build()) {
      float[] out = new float[scorer.outputWidth()];
      long before = bytesInUse();
      scorer.predict(new float[width], 1, out);
      assertThat(bytesInUse() - before).isLessThan(4_000_000);
      assertThat(out[0]).isEqualTo(0.5f);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MARGIN", "LEAF", "SHAP", "SHAP_INTERACTIONS"})
  void thePoolKeepsNeitherAModelNorItsCallersArrays(Output output) throws InterruptedException {
    List<WeakReference<Object>> used = scoreAndForget(output);
    while (used.stream().anyMatch(each -> !each.refersTo(null))) {
      System.gc();
      Thread.sleep(10);
    }
  }

  /// The scalar sweep counts on a category's columns holding 0 or 1, and a rank is any byte.
  @Test
  void whatOneModelLeavesBehindChangesNoAnswerOfTheNext() {
    for (int seed = 0; seed < 12; seed++) {
      RandomForests random = new RandomForests(seed, 20, 1, 30);
      double[] values = random.rows(ROWS);
      double[] expected = random.margins(values);
      try (Forest forest = random.build();
          Forest categories = categorical(seed, 1)) {
        double[] wanted = score(Scorer.builder(categories).kernel("plain"), rows);
        for (String kernel : List.of("bits", "walk", "direct")) {
          assertThat(score(Scorer.builder(forest).kernel(kernel), values)).isEqualTo(expected);
          assertThat(score(Scorer.builder(categories).kernel(kernel), rows)).isEqualTo(wanted);
        }
      }
    }
  }

  private List<WeakReference<Object>> scoreAndForget(Output output) {
    Forest forest = categorical(0, 3);
    Scorer scorer = Scorer.builder(forest).output(output).build();
    double[] input = rows.clone();
    double[] out = new double[ROWS * scorer.outputWidth()];
    scorer.predict(input, ROWS, out);
    scorer.predict(input, 1, out);
    scorer.predict(Matrix.sparse(new int[] {0, 1}, new int[] {0}, input), out);
    return List.of(
        new WeakReference<>(forest.model().packed()),
        new WeakReference<>(input),
        new WeakReference<>(out));
  }

  /// The rows, whose first read waits for every party to get that far.
  private RowView waitingRows(Phaser parties) {
    return new RowView() {
      private boolean arrived;

      @Override
      public int rowCount() {
        return ROWS;
      }

      @Override
      public int featureCount() {
        return FEATURES;
      }

      @Override
      public double value(int row, int feature) {
        if (!arrived) {
          arrived = true;
          parties.arriveAndAwaitAdvance();
        }
        return rows[row * FEATURES + feature];
      }
    };
  }

  /// Full trees of 31 splits, each with a set of its own.
  private static Forest categorical(int seed, int trees) {
    SplittableRandom random = new SplittableRandom(seed);
    ForestBuilder builder = new ForestBuilder(TestModels.metadata(FEATURES, 1));
    for (int tree = 0; tree < trees; tree++) {
      List<Node> nodes = new ArrayList<>();
      for (int id = 0; id < 63; id++) {
        double[] members = random.ints(16, 0, LABELS).asDoubleStream().toArray();
        Node.Body body =
            id < 31
                ? new Node.CategorySplit(
                    random.nextInt(FEATURES), members, false, 2 * id + 1, 2 * id + 2)
                : new Node.Leaf(random.nextFloat());
        nodes.add(new Node(body, id, 32f / Integer.highestOneBit(id + 1), 0));
      }
      builder.addTree(0, tree, nodes.size(), 0, nodes::get);
    }
    return new Forest(builder.build(), "categorical");
  }

  /// A tree for each feature, which gives 1 for the category 0.
  private static Forest stumps(int width) {
    ForestBuilder builder = new ForestBuilder(TestModels.metadata(width, 1));
    for (int tree = 0; tree < width; tree++) {
      List<Node> nodes =
          List.of(
              new Node(new Node.CategorySplit(tree, new double[] {0}, false, 1, 2), 0, 2, 0),
              new Node(new Node.Leaf(1), 1, 1, 0),
              new Node(new Node.Leaf(0), 2, 1, 0));
      builder.addTree(0, tree, nodes.size(), 0, nodes::get);
    }
    return new Forest(builder.build(), "stumps");
  }

  /// On the heap and off it. The serial collector leaves some garbage in three of four collections.
  private static long bytesInUse() {
    long heap = Long.MAX_VALUE;
    for (int collection = 0; collection < 4; collection++) {
      System.gc();
      heap = Math.min(heap, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }
    return heap
        + ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
            .mapToLong(BufferPoolMXBean::getMemoryUsed)
            .sum();
  }
}
