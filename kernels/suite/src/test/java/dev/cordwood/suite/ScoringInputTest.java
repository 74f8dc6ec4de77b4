package dev.cordwood.suite;

import static dev.cordwood.suite.Bits.assertSame;
import static dev.cordwood.suite.Bits.doubles;
import static dev.cordwood.suite.Bits.floats;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Matrix;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.PinnedRows;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.ScoringCase;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.ForestBuilder;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/// How rows of each kind reach a device.
@ParameterizedClass
@MethodSource("dev.cordwood.suite.BackEnds#devices")
class ScoringInputTest {
  private static final int ROWS = 70;

  private final Device device;
  @AutoClose @RegisterExtension private final ScoringWatch watch;

  /// It compares floats, and reads all of its 12 features.
  @AutoClose private final ScoringCase test = ScoringCase.of(67, t -> t.withBushyTrees(6, 5));

  private final int width = test.forest.featureCount();
  private final float[] values = floats(test.rows(ROWS));
  private final double[] expected = doubles(floats(test.expected(Output.MARGIN, doubles(values))));
  private final float[] out = new float[expected.length];

  ScoringInputTest(Device device) {
    this.device = device;
    this.watch = new ScoringWatch(device);
  }

  @Test
  void denseRowsCrossAsTheyAre() {
    float[] byColumn = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      byColumn[i] = values[i % ROWS * width + i / ROWS];
    }
    try (Scorer scorer = on(test.forest).build()) {
      assertSends(() -> scorer.predict(values, ROWS, out), MemorySegment.ofArray(values));
      assertSends(
          () -> scorer.predict(doubles(values), ROWS, out), MemorySegment.ofArray(doubles(values)));
      assertSends(
          () -> scorer.predict(FloatBuffer.wrap(values), ROWS, out), MemorySegment.ofArray(values));
      watch.forget();
      for (Matrix columns :
          List.of(
              Matrix.columnMajor(byColumn, ROWS), Matrix.columnMajor(doubles(byColumn), ROWS))) {
        Arrays.fill(out, 0);
        scorer.predict(columns, out);
        assertSame(doubles(out), expected);
      }
      // Columns of floats need no step at all, and those of doubles are narrowed.
      assertThat(watch.threads("transpose_rows")).hasSize(1);
    }
  }

  @Test
  void buffersOfEitherByteOrderAtAnyPosition() {
    try (Scorer scorer = on(test.forest).build()) {
      for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
        ByteBuffer rows = ByteBuffer.allocate(1 + 4 * values.length).order(order).position(1);
        ByteBuffer results = ByteBuffer.allocateDirect(3 + 4 * out.length).order(order).position(3);
        rows.asFloatBuffer().put(values);
        scorer.predict(rows, ROWS, results);
        results.asFloatBuffer().get(out);
        assertSame(doubles(out), expected);
        Arrays.fill(out, 0);
        scorer.predict(rows.asFloatBuffer().asReadOnlyBuffer(), ROWS, FloatBuffer.wrap(out));
        assertSame(doubles(out), expected);
      }
    }
  }

  @Test
  void onlyTheValuesThatAreReadLeaveAWideRow() {
    ForestBuilder builder = ScoringTest.builder(100, Aggregate.SUM);
    ScoringTest.addStump(builder, 99, 0, -1, 1);
    float[] rows = new float[200];
    rows[199] = 5;
    try (Forest forest = ScoringCase.forestOf(builder);
        Scorer scorer = on(forest).build()) {
      watch.forget();
      scorer.predict(rows, 2, out);
      assertThat(out).startsWith(-1, 1);
      assertThat(watch.uploads).extracting(MemorySegment::byteSize).containsExactly(8L);
    }
  }

  @Test
  void theDeviceReadsPinnedRowsWhereTheyAre() {
    for (Device choice : List.of(device, Device.AUTO)) {
      try (Scorer scorer = on(test.forest).build();
          PinnedRows pinned = PinnedRows.allocate(choice, ROWS + 1, width)) {
        assertThat(pinned.isPinned()).isTrue();
        MemorySegment later = MemorySegment.ofBuffer(pinned.floats()).asSlice(4L * width);
        FloatBuffer view = pinned.floats().put(width, values).position(width);
        for (Runnable call :
            List.<Runnable>of(
                () -> scorer.predict(later, ROWS, out), () -> scorer.predict(view, ROWS, out))) {
          assertSends(call, MemorySegment.ofArray(values));
          assertThat(watch.uploads.getFirst().address()).isEqualTo(later.address());
        }
      }
    }
  }

  @Test
  void callsOfDifferentKindsShareTheirBuffers() {
    try (Scorer scorer = on(test.forest).build();
        PinnedRows pinned = PinnedRows.allocate(device, ROWS, width)) {
      scorer.predict(pinned.floats(), ROWS, out);
      scorer.predict(values, 1, out);
      watch.forget();
      scorer.predict(pinned.floats(), ROWS, out);
      scorer.predict(values, 1, out);
      assertThat(watch.allocations).hasValue(0);
    }
  }

  @Test
  void pinnedRowsServeTheCpuAndOrdinaryOnesADevice() {
    for (Device memory : List.of(device, Device.CPU)) {
      try (Scorer scorer = on(test.forest).device(memory == device ? Device.CPU : device).build();
          PinnedRows pinned = PinnedRows.allocate(memory, ROWS, width)) {
        assertThat(pinned.isPinned()).isEqualTo(memory == device);
        Arrays.fill(out, 0);
        scorer.predict(pinned.floats().put(0, values), ROWS, out);
        assertSame(doubles(out), expected);
      }
    }
  }

  @Test
  void closedOrOversizedPinnedRowsAreRefused() {
    PinnedRows pinned = PinnedRows.allocate(device, ROWS, width);
    FloatBuffer view = pinned.floats();
    pinned.close();
    pinned.close();
    try (Scorer scorer = on(test.forest).build()) {
      assertThatIllegalStateException().isThrownBy(() -> scorer.predict(view, ROWS, out));
      assertThatIllegalStateException().isThrownBy(() -> view.put(0, 1));
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PinnedRows.allocate(device, 1 << 20, 1 << 9))
        .withMessage("pinned rows hold from 0 to 536870911 values, and not 1048576 rows of 512");
  }

  @Test
  void closingPinnedRowsWaitsForTheCallThatSendsThem() throws InterruptedException {
    PinnedRows pinned = PinnedRows.allocate(device, ROWS, width);
    Thread closer = new Thread(pinned::close);
    try (Scorer scorer = on(test.forest).build()) {
      watch.beforeUpload =
          () -> {
            closer.start();
            while (closer.getState() != Thread.State.WAITING) {
              assertThat(closer.isAlive()).isTrue();
              Thread.onSpinWait();
            }
          };
      scorer.predict(pinned.floats().put(0, values), ROWS, out);
      assertSame(doubles(out), expected);
    }
    closer.join();
  }

  @Test
  void allOfAScorersThreadsCopy() {
    ForestBuilder builder = ScoringTest.builder(1, Aggregate.SUM);
    ScoringTest.addStump(builder, 0, 0, -1, 1);
    float[] rows = new float[(1 << 16) + 1];
    float[] results = new float[rows.length];
    try (Forest forest = ScoringCase.forestOf(builder);
        Scorer scorer = on(forest).threads(2).build()) {
      CountDownLatch both = new CountDownLatch(2);
      watch.forget();
      watch.beforeUpload = () -> meet(both);
      scorer.predict(rows, rows.length, results);
      assertThat(watch.uploaders).hasSize(2);
      assertThat(Arrays.stream(doubles(results)).allMatch(result -> result == -1)).isTrue();
    }
  }

  private static void meet(CountDownLatch threads) {
    threads.countDown();
    try {
      assertThat(threads.await(1, TimeUnit.MINUTES)).isTrue();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private void assertSends(Runnable call, MemorySegment bytes) {
    watch.forget();
    Arrays.fill(out, 0);
    call.run();
    assertSame(doubles(out), expected);
    assertThat(watch.uploads).singleElement().matches(sent -> sent.mismatch(bytes) == -1);
  }

  private Scorer.Builder on(Forest forest) {
    return Scorer.builder(forest).output(Output.MARGIN).device(device);
  }
}
