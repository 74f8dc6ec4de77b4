package dev.cordwood.parity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.peers.LightgbmPeer;
import dev.cordwood.peers.PmmlPeer;
import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.peers.XgboostPeer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Models that JPMML's converters wrote, in compact and standard form, against its evaluator and
/// against the library's own file.
@ExtendWith(NeedsOpenMp.class)
class PmmlConvertersParityTest {
  private static final int WIDTH = EdgeRows.WIDTH;
  private static final int ROUNDS = 5;
  private static final int PROBES = 150;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "objective=reg:squarederror",
        "objective=binary:logistic",
        "objective=count:poisson",
        "objective=multi:softprob num_class=4",
        "rate_drop=0.3"
      })
  void xgboost(String settings) {
    SyntheticRows rows = rowsFor(settings);
    Path file = folder.resolve("model.json");
    Map<String, Object> parameters = new HashMap<>(Map.of("nthread", 1));
    Pattern.compile(" ")
        .splitAsStream(settings)
        .map(pair -> pair.split("=", 2))
        .forEach(pair -> parameters.put(pair[0], pair[1]));
    try (XgboostPeer peer =
        XgboostPeer.train(
            rows.values, WIDTH, matrix -> matrix.setLabel(rows.labels), parameters, ROUNDS)) {
      peer.save(file);
    }
    for (boolean compact : List.of(true, false)) {
      compare(PmmlPeer.fromXgboost(file, names(), compact), file, rows);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "objective=regression",
        "objective=binary sigmoid=0.7",
        "objective=poisson",
        "objective=multiclass num_class=4",
        "objective=binary boosting=rf bagging_freq=1 bagging_fraction=0.6",
        "objective=regression categorical_feature=5,6 min_data_per_group=5"
      })
  void lightgbm(String settings) throws IOException {
    SyntheticRows rows = rowsFor(settings);
    String text = LightgbmPeer.train(rows.doubles(), rows.labels, settings, ROUNDS);
    Path file = Files.writeString(folder.resolve("model.txt"), text);
    for (boolean compact : List.of(true, false)) {
      compare(PmmlPeer.fromLightgbm(text, compact), file, rows);
    }
  }

  @Test
  void recordCountsGiveTheLibrarysShapValues() throws IOException {
    SyntheticRows rows = rowsFor("");
    String text = LightgbmPeer.train(rows.doubles(), rows.labels, "objective=binary", ROUNDS);
    double[] few = Arrays.copyOf(rows.doubles(), PROBES * WIDTH);
    try (LightgbmPeer peer =
            new LightgbmPeer(Files.writeString(folder.resolve("model.txt"), text));
        Forest forest = Forest.load(PmmlPeer.fromLightgbm(text, false))) {
      assertThat(forest.featureNames()).isEqualTo(names());
      Parity.check(
          Scorer.builder(forest).output(Output.SHAP), few, peer.contributions(few), 1e-6, 1);
      Parity.check(Scorer.builder(forest).output(Output.MARGIN), few, peer.margins(few), 1e-6, 1);
    }
  }

  private static SyntheticRows rowsFor(String settings) {
    SyntheticRows rows = new SyntheticRows(1500, WIDTH, 1);
    if (settings.contains("categorical")) {
      rows.makeCategories(4, 20);
    } else if (settings.contains("num_class")) {
      rows.makeClasses(4);
    }
    return rows;
  }

  private static List<String> names() {
    return IntStream.range(0, WIDTH).mapToObj(column -> "Column_" + column).toList();
  }

  private static void compare(byte[] document, Path original, SyntheticRows rows) {
    List<String> names = names();
    List<Map<String, Object>> probes = new ArrayList<>();
    for (int row = 0; row < PROBES; row++) {
      Map<String, Object> values = new HashMap<>();
      for (int column = 0; column < WIDTH; column++) {
        double value = rows.values[row * WIDTH + column];
        if (!Double.isNaN(value) && (row + column) % 11 != 0) {
          values.put(names.get(column), value);
        }
      }
      probes.add(values);
    }
    PmmlComparison comparison = new PmmlComparison();
    comparison.check(document, probes, original.toString());
    assertThat(comparison.answered).isEqualTo(PROBES);

    try (Forest converted = Forest.load(document);
        Forest library = Forest.load(original)) {
      assertThat(converted.treeCount()).isEqualTo(library.treeCount());
      // A mean's division is folded into its leaves, so it cannot be cut short.
      boolean isMean =
          ForestAccess.modelOf(library).metadata().objective().aggregate() == Aggregate.AVERAGE;
      assertThat(converted.roundCount()).isEqualTo(isMean ? 1 : library.roundCount());
      assertThat(converted.outputCount()).isEqualTo(library.outputCount());
      assertThat(leavesOf(converted)).isLessThanOrEqualTo(leavesOf(library));
      assertThat(ForestAccess.modelOf(converted).metadata().stages().isEmpty()).isTrue();
    }
  }

  private static int leavesOf(Forest forest) {
    return IntStream.range(0, forest.treeCount()).map(tree -> forest.tree(tree).leafCount()).sum();
  }
}
