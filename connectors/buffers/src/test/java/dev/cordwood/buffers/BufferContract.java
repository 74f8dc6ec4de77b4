package dev.cordwood.buffers;

import static dev.cordwood.buffers.BitsModel.FEATURES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelException;
import dev.cordwood.engine.RowView;
import dev.cordwood.engine.Scorer;
import dev.cordwood.testkit.Allocations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// What every kind of buffer must do. A test has one buffer, which holds [#SIZE] zeros at first.
abstract class BufferContract {
  static final int SIZE = 1 << 18;

  @AutoClose final Forest forest = BitsModel.load();
  @AutoClose final Scorer scorer = Scorer.builder(forest).threads(2).build();

  abstract void put(int offset, byte[] bytes);

  abstract RowView wrap(int offset, int rowCount, boolean asFloats);

  /// Returns the number of bytes.
  abstract int store(int offset);

  abstract Forest load(int offset, int length);

  @ParameterizedTest
  @CsvSource({"0, 1, true", "3, 2, false", "5, 4000, true", "1, 4000, false", "9, 0, true"})
  void rowsGiveTheModelsAnswers(int offset, int rowCount, boolean asFloats) {
    double[] rows = BitsModel.rows(offset, rowCount, asFloats);
    put(offset, encode(rows, asFloats));
    assertThat(score(scorer, wrap(offset, rowCount, asFloats))).isEqualTo(BitsModel.answers(rows));
  }

  @Test
  void rowsAreReadInPlace() {
    RowView view = wrap(SIZE - 3 * FEATURES * Float.BYTES, 3, true);
    assertThat(score(scorer, view)).containsExactly(0, 0, 0);
    put(SIZE - Float.BYTES, encode(new double[] {2e9}, true));
    assertThat(score(scorer, view)).containsExactly(0, 0, 64);
  }

  @ParameterizedTest
  @CsvSource({"-1, 1", "0, -1", "262117, 1", "262145, 0", "0, 2147483647"})
  void rowsOutsideTheBufferAreRefused(int offset, int rowCount) {
    assertThatThrownBy(() -> wrap(offset, rowCount, true))
        .isInstanceOf(IndexOutOfBoundsException.class)
        .hasMessageContaining("are not within the buffer's 262144 bytes");
  }

  /// Within one chunk of a mapped file: Chronicle allocates when it maps another.
  @Test
  void aWarmCallAllocatesNothing() {
    float[] out = new float[100];
    Allocations.assertNoneOnceWarm(
        100,
        () -> {
          scorer.predict(wrap(4, 1, true), out);
          scorer.predict(wrap(800, 100, false), out);
        });
  }

  @Test
  void aStoredForestLoadsAndOutlivesItsBytes() {
    int offset = SIZE / 2 - 301;
    int length = store(offset);
    assertThatThrownBy(() -> load(offset, length - 1))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("cut short");
    assertThatThrownBy(() -> load(SIZE - 1, length)).isInstanceOf(IndexOutOfBoundsException.class);
    try (Forest loaded = load(offset, length)) {
      double[] rows = BitsModel.rows(1, 4000, false);
      put(0, encode(rows, false));
      try (Scorer again = Scorer.builder(loaded).build()) {
        assertThat(score(again, wrap(0, 4000, false))).isEqualTo(BitsModel.answers(rows));
      }
    }
  }

  static float[] score(Scorer scorer, RowView rows) {
    float[] out = new float[rows.rowCount()];
    scorer.predict(rows, out);
    return out;
  }

  static byte[] encode(double[] values, boolean asFloats) {
    ByteBuffer bytes =
        ByteBuffer.allocate(values.length * (asFloats ? Float.BYTES : Double.BYTES))
            .order(ByteOrder.nativeOrder());
    for (double value : values) {
      if (asFloats) {
        bytes.putFloat((float) value);
      } else {
        bytes.putDouble(value);
      }
    }
    return bytes.array();
  }
}
