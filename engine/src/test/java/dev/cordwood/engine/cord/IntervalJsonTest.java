package dev.cordwood.engine.cord;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.json.JsonReader;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.model.Spread;
import dev.cordwood.kernels.Rows;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IntervalJsonTest {
  @Test
  void aWidthIsTheExponentialOfTheBaseAndTheLeaves() throws IOException {
    Spread spread = read("[[0, \"Infinity\", false, 1], 1, 2], [[1, [7, 3], false, 1], 0.5, 0]");
    assertThat(spread.halfWidth(row(9, 3), 0)).isCloseTo(Math.exp(0.5), within(1e-12));
    assertThat(spread.halfWidth(row(Double.NaN, 4), 0)).isCloseTo(Math.E, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[]",
        "[[0, 1.5, true, 0], 1, 2]",
        "[[0, 1.5, true, 2], 1, 2]",
        "[[-1, 1.5, true, 1], 1, 2]",
        "[[0, [], true, 1], 1, 2]",
        "[[0, 1.5], 1, 2]",
        "[1e300]"
      })
  void unsoundTreesAreRefused(String trees) {
    assertThatThrownBy(() -> read(trees)).isInstanceOf(Refusal.class);
  }

  private static Spread read(String trees) throws IOException {
    String json =
        "{\"coverage\": 0.9, \"halfWidth\": 1, \"spread\": {\"base\": -1, \"trees\": ["
            + trees
            + "]}}";
    return IntervalJson.read(
            JsonReader.read(new ByteArrayInputStream(json.getBytes(UTF_8)), unused -> false))
        .spread()
        .orElseThrow();
  }

  private static Rows row(double... values) {
    return new Rows() {
      @Override
      public boolean holdsDoubles() {
        return true;
      }

      @Override
      public double value(int row, int column) {
        return values[column];
      }
    };
  }
}
