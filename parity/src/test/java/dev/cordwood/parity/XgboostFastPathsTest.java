package dev.cordwood.parity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.peers.FixedCall;
import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.peers.XgboostPeer;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The benchmarks go round xgboost4j where that is faster, and must get the same work done.
@ExtendWith(NeedsOpenMp.class)
class XgboostFastPathsTest {
  private static final int ROWS = 500;
  private static final int WIDTH = 10;

  @ParameterizedTest
  @CsvSource({"binary:logistic, 1", "multi:softprob, 3"})
  void theyGiveTheBindingsAnswers(String objective, int outputs) {
    SyntheticRows rows = new SyntheticRows(ROWS, WIDTH, 1);
    Map<String, Object> settings =
        Map.of("objective", objective, "num_class", outputs, "nthread", 1);
    try (XgboostPeer plain =
            XgboostPeer.train(
                rows.values, WIDTH, matrix -> matrix.setLabel(rows.labels), settings, 3);
        XgboostPeer binned = XgboostPeer.trainBinned(rows.values, WIDTH, rows.labels, settings, 3);
        FixedCall all = binned.prepare(ROWS);
        FixedCall one = binned.prepare(1)) {
      float[][] expected = plain.predict(rows.values);
      float[] batch = all.predict(rows.values);
      for (int row = 0; row < ROWS; row++) {
        float[] cells = Arrays.copyOfRange(rows.values, row * WIDTH, (row + 1) * WIDTH);
        assertThat(batch[row]).isEqualTo(expected[row][0]);
        assertThat(one.predict(cells)).containsExactly(expected[row][0]);
      }
    }
  }
}
