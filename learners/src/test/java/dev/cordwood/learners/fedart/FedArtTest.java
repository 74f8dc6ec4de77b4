package dev.cordwood.learners.fedart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.learners.art.FeatureRanges;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FedArtTest {
  private static final Schema SCHEMA = Schema.of(List.of("x")).withClasses(List.of("a", "b"));
  private static final SharedUnits UNITS =
      SharedUnits.of(SCHEMA, FeatureRanges.spanning(new double[] {0, 1}, 1));

  /// The method as it was published, which version 1 of the stored form holds.
  private static final FedArt START =
      FedArt.builder(UNITS).serverVigilance(0.6).regionSize(0).votingCodes(1).build();

  @Test
  void twoClientsGiveTheReferenceCodes() {
    FedArt first = START.learn(new double[] {0.1, 0.3}, new int[2]);
    FedArt second = START.learn(new double[] {0.2, 0.4}, new int[2]);
    assertWeights(first, 0.1, 0.7);
    assertWeights(second, 0.2, 0.6);
    assertWeights(FedArt.merge(List.of(first, second)), 0.15, 0.65);
    assertThat(START.codeCount()).isZero();
  }

  @Test
  void theNextRoundGoesOnFromTheGlobalCodes() {
    FedArt global = FedArt.merge(List.of(START.learn(new double[] {0.1, 0.3}, new int[2])));
    FedArt next = FedArt.merge(List.of(global.learn(new double[] {0.35}, new int[1])));
    assertWeights(next, 0.1, 0.65);
    assertThat(next.roundCount()).isEqualTo(2);
  }

  @Test
  void theUncommittedCodeWinsADistantRowButNeverAPrediction() {
    FedArt model = START.learn(new double[] {0, 0.9}, new int[] {1, 1});
    assertWeights(model, 0, 1, 0.9, 0.1);
    assertThat(START.learn(new double[] {0}, new int[] {1}).predict(new double[] {1})).isOne();
  }

  /// The last row is nearer to the code of the other class than to the box of its own.
  @Test
  void matchTrackingKeepsABoxFromGrowingOverAnotherClass() {
    double[] rows = {0.2, 0.5, 0.6};
    int[] classes = {0, 1, 0};
    assertWeights(START.learn(rows, classes), 0.2, 0.8, 0.5, 0.5, 0.6, 0.4);
    assertWeights(
        FedArt.builder(UNITS).matchTracking(false).build().learn(rows, classes),
        0.2,
        0.4,
        0.5,
        0.5);
  }

  @Test
  void aRowThatContradictsAnEarlierOneIsSkipped() {
    FedArt model = START.learn(new double[] {0.3, 0.3}, new int[] {1, 0});
    assertWeights(model, 0.3, 0.7);
    assertThat(model.classOf(0)).isOne();
  }

  @Test
  void theServerKeepsACodeThatFitsNoGroup() {
    FedArt point = START.learn(new double[] {0.3}, new int[] {0});
    FedArt box = START.learn(new double[] {0.2, 0.4}, new int[] {1, 1});
    assertWeights(FedArt.merge(List.of(point, box)), 0.3, 0.7, 0.2, 0.6);
  }

  @Test
  void settingsTakeEffect() {
    double[] rows = {0.2, 0.4};
    assertWeights(
        FedArt.builder(UNITS).learningRate(0.5).maxEpochs(2).build().learn(rows, new int[2]),
        0.2,
        0.65);
    FedArt fine =
        FedArt.builder(UNITS)
            .clientVigilance(0.9)
            .serverVigilance(0.6)
            .build()
            .learn(rows, new int[2]);
    assertWeights(fine, 0.2, 0.8, 0.4, 0.6);
    assertWeights(FedArt.merge(List.of(fine)), 0.3, 0.7);
    assertThatThrownBy(() -> FedArt.builder(UNITS).serverVigilance(1.5).build())
        .hasMessage("the server vigilance must be from 0 to 1, not 1.5");
  }

  @Test
  void unitsJoinByNameAndClipWhatIsOutside() {
    SharedUnits first =
        SharedUnits.of(
            Schema.of(List.of("x", "y")).withClasses(List.of("b")),
            FeatureRanges.spanning(new double[] {0, 7, 10, 7}, 2));
    SharedUnits second =
        SharedUnits.of(
            Schema.of(List.of("y", "x")).withClasses(List.of("a")),
            FeatureRanges.spanning(new double[] {7, 40}, 2));
    FedArt start = FedArt.builder(SharedUnits.fromBytes(first.union(second).toBytes())).build();
    assertThat(start.schema().classNames()).containsExactly("a", "b");
    assertWeights(start.learn(new double[] {10, 7}, new int[1]), 0.25, 0, 0.75, 1);
    assertWeights(start.learn(new double[] {99, 9}, new int[1]), 1, 0, 0, 1);
    assertRefused(() -> first.union(UNITS), "only one side has 'y'");
  }

  @Test
  void aSavedModelGoesOnAlike(@TempDir Path folder) {
    FedArt start = FedArt.builder(UNITS).matchTracking(false).learningRate(0.7).build();
    FedArt model = FedArt.merge(List.of(start.learn(new double[] {0.2, 0.5}, new int[] {0, 1})));
    model.save(folder.resolve("model"));
    double[] more = {0.25, 0.9};
    assertThat(FedArt.load(folder.resolve("model")).learn(more, new int[2]).toBytes())
        .isEqualTo(model.learn(more, new int[2]).toBytes());
  }

  @Test
  void theFirstStoredFormsStillLoad() {
    String units =
"""
iUNXTA0KGgoMAAAAZmVkYXJ0LXVuaXRzAQAAAAEAAAABAAAAAQAAAHgAAAAAAgAAAAEAAABhAQAAAGIBAAAAAAAA
AAAAAAABAAAAAAAAAAAA8D9PU5Nt
""";
    String model =
"""
iUNXTA0KGgoGAAAAZmVkYXJ0AQAAAAEAAAABAAAAAQAAAHgAAAAAAgAAAAEAAABhAQAAAGIBAAAAAAAAAAAAAAAB
AAAAAAAAAAAA8D8AAAAAAAAAADMzMzMzM+M/mpmZmZmZuT8AAAAAAADwPwFkAAAAAAAAAAIAAAAAAAAAAQAAAAQA
AAAAAAAAAAAAAAAAAAAAAPA/AAAAAAAA8D8AAAAAAAAAAOjWGRg=
""";
    assertThat(SharedUnits.fromBytes(Base64.getMimeDecoder().decode(units))).isEqualTo(UNITS);
    assertThat(FedArt.fromBytes(Base64.getMimeDecoder().decode(model)).toBytes())
        .isEqualTo(START.learn(new double[] {0, 1}, new int[] {0, 1}).toBytes());
  }

  @Test
  void modelsThatDidNotStartAlikeAreNotMerged() {
    double[] row = {0.5};
    FedArt client = START.learn(row, new int[1]);
    FedArt later = FedArt.merge(List.of(client)).learn(row, new int[1]);
    FedArt otherUnits =
        FedArt.builder(SharedUnits.of(SCHEMA, FeatureRanges.spanning(row, 1)))
            .build()
            .learn(row, new int[1]);
    FedArt otherRules = FedArt.builder(UNITS).choice(0.2).build().learn(row, new int[1]);
    assertRefused(() -> FedArt.merge(List.of(client, later)), "model 2 is for round 2");
    assertRefused(() -> FedArt.merge(List.of(client, otherUnits)), "other units or settings");
    assertRefused(() -> FedArt.merge(List.of(client, otherRules)), "other units or settings");
    assertRefused(() -> FedArt.merge(List.of(client, START)), "model 2 has learned nothing");
    assertRefused(() -> FedArt.merge(List.of()), "no clients");
  }

  @Test
  void withoutClassesTheMergedCodesAreClusters() {
    SharedUnits units = SharedUnits.forClustering(SCHEMA, UNITS.ranges());
    FedArt start = FedArt.builder(SharedUnits.fromBytes(units.union(units).toBytes())).build();
    FedArt north = start.learn(new double[] {0, 0.1, 0.8, 0.9});
    FedArt global =
        FedArt.fromBytes(
            FedArt.merge(List.of(north, start.learn(new double[] {0.9, 1}))).toBytes());
    assertWeights(global, 0, 0.9, 0.85, 0.05);
    assertThat(global.predict(new double[] {0.2})).isZero();
    assertThat(global.predict(new double[] {0.7})).isOne();
    assertRefused(() -> start.learn(new double[1], new int[1]), "take no classes");
    assertRefused(() -> START.learn(new double[1]), "needs a class");
    assertRefused(() -> units.union(UNITS), "the other has no target");
  }

  @Test
  void badRowsAreRefused() {
    assertRefused(() -> START.learn(new double[0], new int[0]), "no rows");
    assertRefused(() -> START.learn(new double[] {Double.NaN}, new int[1]), "NaN");
    assertRefused(() -> START.learn(new double[2], new int[1]), "1 classes for 2 rows");
    assertRefused(() -> START.learn(new double[1], new int[] {2}), "row 1: the target is 2");
    assertRefused(() -> START.learn(new double[1], new int[1]).predict(new double[2]), "2 values");
    assertRefused(
        () -> SharedUnits.of(SCHEMA, FeatureRanges.spanning(new double[2], 2)), "2 ranges for 1");
    assertRefused(
        () -> SharedUnits.of(SCHEMA.withCategories(0, List.of()), UNITS.ranges()),
        "feature 'x' is categorical");
    assertRefused(
        () -> SharedUnits.of(Schema.of(1), FeatureRanges.spanning(new double[1], 1)),
        "named classes");
    assertRefused(
        () -> START.learn(new double[1], new int[1]).predict(new double[] {Double.NaN}),
        "feature 'x' is NaN");
    assertRefused(() -> FedArt.fromBytes(UNITS.toBytes()), "fedart-units");
    assertThatThrownBy(() -> START.predict(new double[1]))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("learned nothing");
  }

  private static void assertWeights(FedArt model, double... expected) {
    assertThat(
            IntStream.range(0, model.codeCount())
                .mapToObj(model::weights)
                .flatMapToDouble(Arrays::stream)
                .toArray())
        .containsExactly(expected, within(1e-15));
  }

  private static void assertRefused(ThrowingCallable call, String words) {
    assertThatThrownBy(call).isInstanceOf(DataException.class).hasMessageContaining(words);
  }
}
