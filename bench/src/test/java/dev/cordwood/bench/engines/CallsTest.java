package dev.cordwood.bench.engines;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CallsTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 100, 600, 8192})
  void callsCycleOverThousandsOfRowsAndNeverRepeatTheLastCall(int size) {
    float[] rows = new float[16_384];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = (float) row;
    }
    Calls<float[]> calls = Calls.ofFloats(rows, 1, size, values -> values);
    Set<Float> seen = new HashSet<>();
    int count = 0;
    for (float[] call = calls.next(); !seen.contains(call[0]); call = calls.next()) {
      assertThat(call).hasSize(size);
      for (float row : call) {
        seen.add(row);
      }
      count++;
    }
    assertThat(count).isGreaterThan(1);
    assertThat(seen).hasSize(count * size).hasSizeGreaterThanOrEqualTo(4096);
  }
}
