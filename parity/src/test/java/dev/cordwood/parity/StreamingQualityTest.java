package dev.cordwood.parity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.model.Link;
import dev.cordwood.peers.DriftingStream;
import dev.cordwood.peers.MoaLearner;
import dev.cordwood.peers.StreamingLearners;
import dev.cordwood.testkit.PublicTable;
import dev.cordwood.testkit.SharedFolder;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.drift.Adwin;
import dev.cordwood.trainer.drift.DriftDetector;
import dev.cordwood.trainer.stream.HoeffdingTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The streaming learners on public data, against published values and MOA's.
class StreamingQualityTest {
  @Test
  void adwinFindsThePublishedChangeAndNoOther() {
    double[][] values = PublicTable.read("adwin_stream_2000.csv").numbers(0);
    Adwin adwin = new Adwin();
    assertThat(
            IntStream.range(0, values.length)
                .filter(i -> adwin.add(values[i][0]) != DriftDetector.Change.NONE)
                .toArray())
        .containsExactly(1023);
    assertThat(adwin.count()).isBetween(900L, 1010L);
  }

  @Test
  void treeGivesRiversAccuracyAndSplitsOnAgrawal() {
    PublicData data = new PublicData("agrawal_river_1000.csv", "label");
    Schema schema =
        data.schema
            .withCategories(3, List.of())
            .withCategories(4, List.of())
            .withCategories(5, List.of());
    HoeffdingTree tree =
        HoeffdingTree.builder(schema)
            .gracePeriod(100)
            .confidence(1 - 1e-5)
            .laplaceSmoothing(false)
            .treeWideBayes(false)
            .build();
    double[] values = data.values(unused -> true);
    float[] labels = data.targets(unused -> true);
    int right = 0;
    List<Integer> splitRows = new ArrayList<>();
    for (int i = 0; i < labels.length; i++) {
      double[] row = Arrays.copyOfRange(values, 9 * i, 9 * i + 9);
      right += i > 0 && tree.predict(row) == labels[i] ? 1 : 0;
      tree.learn(row, labels[i]);
      if (tree.shapes().getFirst().leafCount() > splitRows.size() + 1) {
        splitRows.add(i + 1);
      }
    }
    assertThat(right).isEqualTo(845);
    assertThat(splitRows).containsExactly(600, 737, 977);
  }

  /// Where MOA's naive Bayes finds every class impossible it has no votes, and ours goes by the
  /// majority. That happens at rows 2, 208, 493 and 1546, and tips one leaf's choice at row 1641.
  @Test
  void treePredictsAsMoaDoesForItsPublishedAccuracies() {
    DriftingStream.Source source = electricity();
    MoaLearner moa = MoaLearner.tree(6);
    StreamingLearners.Learner ours =
        StreamingLearners.of(
            HoeffdingTree.builder(Schema.of(6)).confidence(1 - 1e-7).treeWideBayes(false).build());
    double[] row = new double[6];
    int[] moaRight = new int[2001];
    int right = 0;
    List<Integer> differing = new ArrayList<>();
    for (int number = 1; number <= 2000; number++) {
      int label = source.next(number, row);
      int theirs = Link.argmax(moa.testThenTrain(row, label));
      int predicted = ours.testThenTrain(row, label);
      moaRight[number] = moaRight[number - 1] + (theirs == label ? 1 : 0);
      right += predicted == label ? 1 : 0;
      if (predicted != theirs) {
        differing.add(number);
      }
    }
    assertThat(moaRight[1000]).isEqualTo(844);
    assertThat(moaRight[2000]).isEqualTo(1653);
    assertThat(differing).containsExactly(2, 208, 493, 1546, 1641);
    assertThat(right).isEqualTo(1654);
  }

  /// Under MOA's rule, each split costs accuracy on the hyperplane, and a lower confidence splits
  /// more often. That is so in MOA too.
  @ParameterizedTest
  @CsvSource({"1e-3, 0.848", "1e-7, 0.871"})
  void treeAndMoaAgreeOnTheHyperplaneAtTheSameConfidence(double risk, double accuracy) {
    DriftingStream stream = DriftingStream.HYPERPLANE;
    MoaLearner moa = MoaLearner.tree(stream.width, risk);
    HoeffdingTree tree =
        HoeffdingTree.builder(Schema.of(stream.width))
            .confidence(1 - risk)
            .treeWideBayes(false)
            .build();
    assertThat(accuracy(stream, StreamingLearners.of(tree))).isCloseTo(accuracy, within(0.001));
    assertThat(accuracy(stream, (row, label) -> Link.argmax(moa.testThenTrain(row, label))))
        .isCloseTo(accuracy, within(0.001));
  }

  @ParameterizedTest
  @CsvSource({"SEA", "HYPERPLANE"})
  void defaultTreeReachesMoasAccuracy(DriftingStream stream) {
    StreamingLearners kind = StreamingLearners.TREE;
    assertThat(accuracy(stream, StreamingLearners.of(kind.cordwood(stream.width, 0))))
        .isGreaterThanOrEqualTo(accuracy(stream, kind.moa(stream.width)));
  }

  /// Another generator gives other digits, so the short runs have a band below MOA's values.
  @ParameterizedTest
  @CsvSource({
    "TREE, 45312, 0.783",
    "FOREST, 45312, 0.876",
    "BOOSTER, 45312, 0.872",
    "FOREST, 1000, 0.864",
    "FOREST, 2000, 0.875",
    "BOOSTER, 1000, 0.848",
    "BOOSTER, 2000, 0.8725"
  })
  void defaultsReachMoasAccuracyOnElectricity(StreamingLearners kind, int rows, double least) {
    DriftingStream.Source source = electricity();
    StreamingLearners.Learner learner = StreamingLearners.of(kind.cordwood(6, 0));
    double[] row = new double[6];
    int right = 0;
    for (int i = 0; i < rows; i++) {
      int label = source.next(i, row);
      right += learner.testThenTrain(row, label) == label ? 1 : 0;
    }
    assertThat((double) right / rows).isGreaterThanOrEqualTo(least);
  }

  private static double accuracy(DriftingStream stream, StreamingLearners.Learner learner) {
    DriftingStream.Source source = stream.source(stream.length());
    double[] row = new double[stream.width];
    int right = 0;
    for (int i = 0; i < stream.length(); i++) {
      int label = source.next(i, row);
      right += learner.testThenTrain(row, label) == label ? 1 : 0;
    }
    return (double) right / stream.length();
  }

  private static DriftingStream.Source electricity() {
    assertThat(SharedFolder.resolve("data")).isDirectory();
    return DriftingStream.ELECTRICITY.source(0);
  }
}
