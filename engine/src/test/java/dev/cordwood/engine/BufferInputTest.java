package dev.cordwood.engine;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.lang.foreign.Arena;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Rows in a `FloatBuffer` or a `ByteBuffer` score as the same rows in an array do.
class BufferInputTest {
  private static final int ROWS = 5000;

  /// Odd, so that no float is aligned.
  private static final int PADDING_BYTES = 7;

  private static final int PADDING_FLOATS = 3;

  private final RandomForests random = new RandomForests(5, 40, 10, 60);
  private final float[] rows = Scoring.floats(random.rows(ROWS));
  @AutoClose private final Forest forest = random.build();
  @AutoClose private final Scorer scorer = Scorer.builder(forest).threads(2).build();
  private final float[] expected = scoresOfTheArray(scorer, ROWS);

  @ParameterizedTest
  @CsvSource({"true, 1", "true, 37", "true, 5000", "false, 1", "false, 37", "false, 5000"})
  void everyKindOfBufferGivesTheArraysBitsAndStaysInPlace(boolean direct, int rowCount) {
    float[] wanted = scoresOfTheArray(scorer, rowCount);
    for (ByteOrder order : List.of(LITTLE_ENDIAN, BIG_ENDIAN)) {
      ByteOrder other = order.equals(BIG_ENDIAN) ? LITTLE_ENDIAN : BIG_ENDIAN;
      ByteBuffer bytes = bytes(rows, direct, order).asReadOnlyBuffer().order(order);
      ByteBuffer bytesOut = bytes(new float[wanted.length], direct, other);
      FloatBuffer floats = floats(rows, direct, order);
      FloatBuffer floatsOut = floats(new float[wanted.length], direct, other);
      List<Buffer> all = List.of(bytes, bytesOut, floats, floatsOut);
      String before = all.toString();
      float[] fromBytes = new float[wanted.length];
      float[] fromFloats = new float[wanted.length];

      scorer.predict(bytes, rowCount, fromBytes);
      scorer.predict(floats, rowCount, fromFloats);
      scorer.predict(bytes, rowCount, bytesOut);
      scorer.predict(floats, rowCount, floatsOut);

      assertThat(List.of(fromBytes, fromFloats, rest(bytesOut.asFloatBuffer()), rest(floatsOut)))
          .containsOnly(wanted);
      assertThat(all.toString()).as("positions and limits").isEqualTo(before);
    }
  }

  @Test
  void rowsAndResultsMayBePartsOfOneArray() {
    float[] both = Arrays.copyOf(rows, rows.length + expected.length);
    FloatBuffer out = FloatBuffer.wrap(both).slice(rows.length, expected.length);
    scorer.predict(FloatBuffer.wrap(both, 0, rows.length), ROWS, out);
    assertThat(rest(out)).isEqualTo(expected);
  }

  @Test
  void leavesAreWrittenToBuffersToo() {
    try (Scorer leaves = Scorer.builder(forest).output(Output.LEAF).build()) {
      FloatBuffer out = FloatBuffer.allocate(50 * leaves.outputWidth());
      leaves.predict(FloatBuffer.wrap(rows), 50, out);
      assertThat(out.array()).isEqualTo(scoresOfTheArray(leaves, 50));
    }
  }

  @Test
  void aLiveScorerTakesThemAll() {
    try (LiveScorer live = LiveScorerTest.quick().build(forest)) {
      float[] fromFloats = new float[expected.length];
      float[] fromBytes = new float[expected.length];
      FloatBuffer floatsOut = FloatBuffer.allocate(expected.length);
      ByteBuffer bytesOut = ByteBuffer.allocate(Float.BYTES * expected.length);
      live.predict(FloatBuffer.wrap(rows), ROWS, fromFloats);
      live.predict(FloatBuffer.wrap(rows), ROWS, floatsOut);
      live.predict(bytes(rows, true, LITTLE_ENDIAN), ROWS, fromBytes);
      live.predict(bytes(rows, true, LITTLE_ENDIAN), ROWS, bytesOut);
      assertThat(List.of(fromFloats, fromBytes, rest(floatsOut), rest(bytesOut.asFloatBuffer())))
          .containsOnly(expected);
    }
  }

  @Test
  void aViewOfAConfinedSegmentIsScoredByItsOwnerUntilItIsFreed() {
    float[] out = new float[expected.length];
    ByteBuffer view;
    try (Arena arena = Arena.ofConfined()) {
      view = arena.allocate((long) Float.BYTES * rows.length, 1).asByteBuffer();
      view.asFloatBuffer().put(rows);
      for (int call = 0; call < 20; call++) {
        scorer.predict(view, ROWS, out);
        assertThat(out).isEqualTo(expected);
      }
    }
    assertThatIllegalStateException().isThrownBy(() -> scorer.predict(view, ROWS, out));
  }

  @Test
  void nothingPastALimitCounts() {
    ByteBuffer bytes = bytes(rows, false, BIG_ENDIAN);
    FloatBuffer out = FloatBuffer.allocate(expected.length).position(1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> scorer.predict(bytes.limit(bytes.limit() - 1), ROWS, expected))
        .withMessageStartingWith("rows ");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> scorer.predict(FloatBuffer.wrap(rows), ROWS, out))
        .withMessageStartingWith("out ");
  }

  @Test
  void resultsMustHaveAWritablePlaceOfTheirOwn() {
    FloatBuffer heap = FloatBuffer.wrap(rows);
    ByteBuffer direct = bytes(rows, true, BIG_ENDIAN);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> scorer.predict(heap, 1, FloatBuffer.allocate(9).asReadOnlyBuffer()))
        .withMessage("out is read-only");
    List<Runnable> overlapping =
        List.of(
            () -> scorer.predict(heap, 1, rows),
            () -> scorer.predict(heap, 1, heap.slice(1, 9)),
            () -> scorer.predict(direct, 1, direct));
    for (Runnable call : overlapping) {
      assertThatIllegalArgumentException()
          .isThrownBy(call::run)
          .withMessage("rows and out overlap");
    }
  }

  private float[] scoresOfTheArray(Scorer by, int rowCount) {
    float[] out = new float[rowCount * by.outputWidth()];
    by.predict(rows, rowCount, out);
    return out;
  }

  /// Holds the values between its position and its limit, with padding on both sides.
  private static ByteBuffer bytes(float[] values, boolean direct, ByteOrder order) {
    int size = Float.BYTES * values.length + 2 * PADDING_BYTES;
    ByteBuffer buffer = direct ? ByteBuffer.allocateDirect(size) : ByteBuffer.allocate(size);
    buffer.order(order).position(PADDING_BYTES).limit(size - PADDING_BYTES);
    buffer.asFloatBuffer().put(values);
    return buffer;
  }

  private static FloatBuffer floats(float[] values, boolean direct, ByteOrder order) {
    return bytes(new float[PADDING_FLOATS + values.length], direct, order)
        .asFloatBuffer()
        .put(PADDING_FLOATS, values)
        .position(PADDING_FLOATS);
  }

  private static float[] rest(FloatBuffer buffer) {
    float[] values = new float[buffer.remaining()];
    buffer.get(buffer.position(), values);
    return values;
  }
}
