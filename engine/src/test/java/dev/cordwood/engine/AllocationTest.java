package dev.cordwood.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.CounterTable;
import dev.cordwood.engine.model.Counters;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Node;
import dev.cordwood.testkit.Allocations;
import dev.cordwood.testkit.OffHeap;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// A vector that the compiler fails to keep in a register shows up here as garbage.
@Tag("every-width")
class AllocationTest {
  private static final int ROWS = 1100;

  @ParameterizedTest
  @CsvSource({"3, 20, 1", "5, 60, 2", "11, 400, 1", "2, 0, 1", "7, 0, 1"})
  void aWarmScorerAllocatesNothing(int seed, int maxLeaves, int threads) {
    RandomForests random =
        maxLeaves == 0
            ? RandomForests.bushy(seed, 200, 6)
            : new RandomForests(seed, 100, maxLeaves / 2, maxLeaves);
    double[] doubles = random.rows(ROWS);
    float[] floats = Scoring.floats(doubles);
    try (Forest forest = random.build();
        Scorer scorer = Scorer.builder(forest).threads(threads).warmUp(seed == 3).build();
        Arena arena = Arena.ofShared()) {
      float[] out = new float[ROWS * scorer.outputWidth()];
      MemorySegment segment = OffHeap.copyOf(floats, arena);
      MemorySegment segmentOut = OffHeap.copyOf(out, arena);
      FloatBuffer direct = segment.asByteBuffer().order(ByteOrder.nativeOrder()).asFloatBuffer();
      FloatBuffer heapOut = FloatBuffer.wrap(out);
      ByteBuffer bigEndian = ByteBuffer.allocate(Float.BYTES * floats.length);
      bigEndian.asFloatBuffer().put(floats);
      ByteBuffer directOut = segmentOut.asByteBuffer();
      Matrix columnMajor = Matrix.columnMajor(floats, ROWS);
      Matrix sparse =
          Matrix.sparse(IntStream.rangeClosed(0, ROWS).toArray(), new int[ROWS], floats);
      Allocations.assertNoneOnceWarm(
          () -> {
            for (int i = 0; i < 100; i++) {
              scorer.predict(floats, 1, out);
              scorer.predict(doubles, 1, out);
              scorer.predict(direct, 1, out);
            }
            for (int count = 16; count <= 128; count *= 2) {
              scorer.predict(floats, count, out);
            }
            scorer.predict(floats, ROWS, out);
            scorer.predict(columnMajor, out);
            scorer.predict(sparse, out);
            scorer.predict(doubles, ROWS, out);
            scorer.predict(segment, ROWS, segmentOut);
            scorer.predict(direct, ROWS, heapOut);
            scorer.predict(bigEndian, ROWS, directOut);
          });
    }
  }

  @ParameterizedTest
  @CsvSource({"SHAP, 1", "SHAP, 90", "SHAP_INTERACTIONS, 2"})
  void norDoesOneThatExplains(Output output, int rowCount) {
    try (Forest forest = new LibraryModel("catboost/counters.cbm").load();
        Scorer scorer = Scorer.builder(forest).output(output).build()) {
      double[] rows = new double[rowCount * forest.featureCount()];
      float[] out = new float[rowCount * scorer.outputWidth()];
      Allocations.assertNoneOnceWarm(
          () -> {
            for (int i = 0; i < ROWS / rowCount; i++) {
              scorer.predict(rows, rowCount, out);
            }
          });
    }
  }

  /// The labels are seen and unseen, long, and numbers.
  @ParameterizedTest
  @CsvSource({"true, shop", "false, b"})
  void norDoRowsThatAreFilledWithLabels(boolean hashed, String feature) {
    String[] labels = {"d", "y", "x".repeat(100), "12345", "3f-00", "true", "", null};
    try (Forest forest =
            hashed
                ? new LibraryModel("catboost/counters.cbm").load()
                : Forest.load(TestModels.LIGHTGBM.getBytes(UTF_8));
        Scorer scorer = Scorer.builder(forest).build()) {
      Row row = forest.newRow();
      NamedRows rows = forest.newRows();
      float[] out = new float[ROWS];
      Allocations.assertNoneOnceWarm(
          () -> {
            rows.clear().shared().set(0, 0.5);
            for (int i = 0; i < ROWS / 2; i++) {
              scorer.predict(row.clear().set(feature, labels[i % labels.length]), out);
              rows.add().set(feature, labels[i % labels.length]);
              rows.add().set(feature, Long.MAX_VALUE - i);
            }
            scorer.predict(rows, out);
          });
    }
  }

  /// They differ in width, outputs and kernels, and all share one workspace.
  @Test
  void norDoesAThreadThatGoesFromModelToModel() {
    List<Scorer> scorers = new ArrayList<>();
    for (int seed = 0; seed < 8; seed++) {
      Forest forest = RandomForests.bushy(seed, 20 + 10 * seed, 5).build();
      scorers.add(Scorer.builder(forest).output(seed == 7 ? Output.LEAF : Output.MARGIN).build());
    }
    scorers.add(Scorer.builder(Forest.load(BinaryModels.xgboost(1))).output(Output.SHAP).build());
    scorers.add(Scorer.builder(largestLeafByACounter()).build());
    double[] rows = new double[150 * ROWS];
    double[] out = new double[90 * ROWS];
    Matrix sparse = Matrix.sparse(IntStream.rangeClosed(0, ROWS).toArray(), new int[ROWS], rows);
    Runnable calls =
        () -> {
          for (int i = 0; i < scorers.size(); i++) {
            for (int row = 0; row < 20; row++) {
              scorers.get(i).predict(rows, 1, out);
            }
            scorers.get(i).predict(rows, ROWS, out);
            scorers.get(i).predict(sparse, out);
          }
        };
    Allocations.assertNoneOnceWarm(calls);
    Allocations.assertNoneOnceWarm(
        () -> {
          System.gc();
          calls.run();
        });
  }

  private static Forest largestLeafByACounter() {
    Metadata plain = TestModels.metadata(1, 2);
    CounterTable.Part part = new CounterTable.Part(CounterTable.Kind.ABOVE, 0, 0);
    ForestBuilder builder =
        new ForestBuilder(
            new Metadata(
                plain.source(),
                plain.features(),
                plain.objective().withAggregate(Aggregate.MAX),
                plain.arithmetic(),
                plain.baseMargins(),
                0,
                Map.of()),
            new Counters(List.of(new CounterTable(List.of(part), new long[0], 1, new float[1]))));
    Node.Body split = new Node.NumericSplit(1, 0, false, false, 1, 2);
    builder.addTree(0, 0, 3, 0, id -> new Node(id == 0 ? split : new Node.Leaf(id), id));
    return new Forest(builder.build(), "counter");
  }
}
