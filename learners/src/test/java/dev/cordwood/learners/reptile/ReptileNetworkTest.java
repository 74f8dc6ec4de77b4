package dev.cordwood.learners.reptile;

import static dev.cordwood.learners.fitting.Datasets.dataset;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReptileNetworkTest {
  private static final double[][] ROWS =
      IntStream.range(0, 40)
          .mapToObj(row -> new double[] {1e6 * (row % 20)})
          .toArray(double[][]::new);
  private static final int[] TASKS = IntStream.range(0, 40).map(row -> row < 20 ? -7 : 9).toArray();
  private static final Dataset LINES =
      dataset(ROWS, IntStream.range(0, 40).mapToDouble(row -> 1000 + row).toArray());
  private static final double[][] ENDS = {{0}, {19e6}};

  @Test
  void aLinearNetworkAdaptsToAnyLineInTheUnitsOfTheData() {
    ReptileNetwork start = trainer(0).hiddenUnits().build().train(LINES, TASKS);
    byte[] before = start.toBytes();
    ReptileNetwork adapted = start.adapt(dataset(ENDS, new double[] {500, 690}), 200, 0.1);
    assertThat(adapted.predict(new double[] {10e6})).isCloseTo(600, within(1e-3));
    assertThat(start.toBytes()).isEqualTo(before);
  }

  @Test
  void aRateThatIsFarTooHighStillFits() {
    ReptileNetwork start = trainer(0).build().train(LINES, TASKS);
    ReptileNetwork adapted = start.adapt(dataset(ENDS, new double[] {1030, 1010}), 300, 1e9);
    assertThat(adapted.predict(ENDS[0])).isCloseTo(1030, within(0.1));
  }

  @Test
  void weightsDecideBetweenRowsThatDisagree() {
    Dataset rows =
        dataset(new double[][] {{0}, {0}}, new double[] {1000, 1040})
            .withWeights(new float[] {3, 1});
    ReptileNetwork adapted = trainer(0).build().train(LINES, TASKS).adapt(rows, 200, 0.05);
    assertThat(adapted.predict(ENDS[0])).isCloseTo(1010, within(1e-3));
  }

  @Test
  void namedClassesMakeAClassifierThatAdaptsEitherWay() {
    double[] opposed =
        IntStream.range(0, 40).mapToDouble(row -> row >= 10 && row < 30 ? 1 : 0).toArray();
    ReptileNetwork start = trainer(0).build().train(dataset(ROWS, opposed, "no", "yes"), TASKS);
    for (int low = 0; low < 2; low++) {
      ReptileNetwork adapted = start.adapt(dataset(ENDS, new double[] {low, 1 - low}));
      double[] chances = adapted.probabilities(new double[] {2e6});
      assertThat(adapted.predict(new double[] {2e6})).isEqualTo(low);
      assertThat(chances[low]).isGreaterThan(0.8);
      assertThat(Arrays.stream(chances).sum()).isCloseTo(1, within(1e-15));
    }
    assertThatThrownBy(() -> start.adapt(dataset(ENDS, new double[] {0, 2})))
        .hasMessageContaining("classes end at 1");
    assertThatThrownBy(() -> start.adapt(dataset(ENDS, new double[2], "a", "b")))
        .hasMessageContaining("other classes");
  }

  @Test
  void theSeedDecidesTheNetworkAndAFileKeepsIt(@TempDir Path folder) {
    ReptileNetwork start = trainer(0).build().train(LINES, TASKS);
    assertThat(start.toBytes())
        .isEqualTo(trainer(0).build().train(LINES, TASKS).toBytes())
        .isNotEqualTo(trainer(1).build().train(LINES, TASKS).toBytes());
    start.save(folder.resolve("start"));
    Dataset few = dataset(ENDS, new double[] {1001, 1002});
    assertThat(ReptileNetwork.load(folder.resolve("start")).adapt(few).predict(ENDS[1]))
        .isEqualTo(start.adapt(few).predict(ENDS[1]));
  }

  @Test
  void readsVersionOne() {
    ReptileNetwork network =
        ReptileNetwork.fromBytes(
            Base64.getMimeDecoder()
                .decode(
"""
iUNXTA0KGgoPAAAAcmVwdGlsZS1uZXR3b3JrAQAAAAEAAAAAAAAAAAAAAAAAAAABAAAAAgAAAAEAAAAA
AAAAAAAAQAEAAAAAAAAAAAAAQAEAAAAAAAAAAAA0QAEAAAAAAAAAAAAkQAcAAABI1CZdbhLfv8+yTyMI
JtC/iOICIgWa57/Ec6Q4AE6+P4B3iJF7WPG/os5IajCJ67/SxJdFocLDvwoAAACamZmZmZmpP6hyybI=
"""));
    assertThat(network.innerSteps()).isEqualTo(10);
    assertThat(network.predict(new double[] {0})).isCloseTo(10, within(1e-6));
    assertThat(network.predict(new double[] {4})).isCloseTo(30, within(1e-6));
  }

  @Test
  void refusesBadData() {
    ReptileTrainer trainer = trainer(0).build();
    ReptileNetwork start = trainer.train(LINES, TASKS);
    assertThatThrownBy(() -> trainer.train(LINES, new int[3]))
        .hasMessageContaining("3 task numbers for 40 rows");
    assertThatThrownBy(() -> trainer.train(dataset(ROWS, new double[40]), TASKS))
        .hasMessageContaining("constant");
    assertThatThrownBy(() -> start.predict(new double[2])).hasMessageContaining("2 values, and 1");
    assertThatThrownBy(() -> start.predict(new double[] {Double.NaN})).hasMessageContaining("NaN");
    assertThatThrownBy(() -> start.probabilities(ENDS[0]))
        .isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(() -> start.adapt(dataset(new double[][] {{1, 2}}, new double[1])))
        .hasMessageContaining("2 features, and 1");
    assertThatThrownBy(() -> start.adapt(dataset(ENDS, new double[2], "a", "b")))
        .hasMessageContaining("predicts values");
    for (int rounds : new int[] {1, 500}) {
      Reptile reckless = Reptile.builder().innerRate(5).rounds(rounds).build();
      assertThatThrownBy(() -> trainer(0).reptile(reckless).build().train(LINES, TASKS))
          .isInstanceOf(DataException.class)
          .hasMessageContaining("inner rate");
    }
  }

  private static ReptileTrainer.Builder trainer(long seed) {
    return ReptileTrainer.builder()
        .hiddenUnits(16)
        .reptile(Reptile.builder().rounds(200).seed(seed).build());
  }
}
