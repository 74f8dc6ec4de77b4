package dev.cordwood.parity;

import static dev.cordwood.parity.EdgeRows.WIDTH;
import static dev.cordwood.parity.EdgeRows.doubles;
import static dev.cordwood.parity.EdgeRows.floats;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Importance;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.importer.ModelReader;
import dev.cordwood.engine.model.Model;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.peers.XgboostPeer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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

/// Trains with XGBoost, and demands its leaves and its margins to the last bit.
@ExtendWith(NeedsOpenMp.class)
class XgboostParityTest {
  /// `exp` may differ in its last bit between C and Java; this allows four.
  private static final double LINK_TOLERANCE = 4 * 0x1p-23;

  private static final EdgeRows ROWS = new EdgeRows(3000);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "objective=reg:squarederror",
        "objective=reg:squaredlogerror",
        "objective=reg:pseudohubererror",
        "objective=reg:absoluteerror",
        "objective=reg:logistic",
        "objective=binary:logistic",
        "objective=binary:logistic base_score=1e-7 min_child_weight=0 max_delta_step=2",
        "objective=binary:logitraw",
        "objective=binary:hinge",
        "objective=count:poisson",
        "objective=reg:gamma",
        "objective=reg:tweedie",
        "objective=survival:cox",
        "objective=survival:aft",
        "objective=rank:pairwise",
        "objective=rank:ndcg",
        "objective=rank:map",
        "objective=multi:softprob num_class=4",
        "objective=multi:softmax num_class=4",
        "objective=reg:quantileerror quantile_alpha=[0.45,0.5,0.55]",
        "objective=reg:expectileerror expectile_alpha=[0.2,0.5,0.9]",
        "booster=dart rate_drop=0.3",
        "objective=multi:softprob num_class=4 num_parallel_tree=3 subsample=0.6",
        "objective=multi:softprob num_class=4 multi_strategy=multi_output_tree",
        "max_cat_to_onehot=100",
        "grow_policy=lossguide max_leaves=300 max_depth=0",
        "max_bin=4096 max_depth=12",
        "tree_method=exact gamma=8 max_depth=9",
        "tree_method=approx"
      })
  void agrees(String settings) throws IOException {
    try (XgboostPeer peer = train(ROWS, settings, 12)) {
      for (String name : List.of("model.json", "model.ubj")) {
        compare(peer, peer.save(folder.resolve(name)), ROWS);
      }
      explain(peer, folder.resolve("model.ubj"), !settings.contains("multi_output_tree"));
      if (settings.contains("exact")) {
        assertThat(Files.readString(folder.resolve("model.json")))
            .containsPattern("\"num_deleted\":\"[1-9]");
      }
    }
  }

  @Test
  void agreesOnATreeOfSeveralBlocksWithThousandsOfCuts() throws IOException {
    EdgeRows many = new EdgeRows(90_000);
    try (XgboostPeer peer = train(many, "tree_method=exact max_depth=40 lambda=0", 2)) {
      Path file = peer.save(folder.resolve("model.ubj"));
      try (Model model = ModelReader.read(file)) {
        assertThat(model.packed().end(0)).isGreaterThan(2 * PackedNode.BLOCK_NODES);
      }
      compare(peer, file, many);
    }
  }

  private static void compare(XgboostPeer peer, Path file, EdgeRows training) throws IOException {
    double[] rows = training.probes(file, 2000);
    float[] narrow = floats(rows);
    try (Forest forest = Forest.load(file)) {
      Parity.checkExact(
          Scorer.builder(forest).output(Output.LEAF), rows, doubles(peer.leaves(narrow)));
      Scorer.Builder margins = Scorer.builder(forest).output(Output.MARGIN);
      Parity.checkExact(margins, rows, doubles(peer.margins(narrow, 0)));
      Parity.checkExact(margins.rounds(2), rows, doubles(peer.margins(narrow, 2)));
      Parity.check(Scorer.builder(forest), rows, doubles(peer.predict(narrow)), LINK_TOLERANCE, 0);
    }
  }

  /// XGBoost finds its SHAP values in float32, which sets the tolerance.
  private static void explain(XgboostPeer peer, Path file, boolean peerHasImportance)
      throws IOException {
    double[] rows = ROWS.probes(file, 200);
    try (Forest forest = Forest.load(file)) {
      Parity.check(
          Scorer.builder(forest).output(Output.SHAP),
          rows,
          doubles(peer.contributions(floats(rows))),
          1e-5,
          1);
      Parity.check(
          Scorer.builder(forest).output(Output.SHAP_INTERACTIONS),
          rows,
          doubles(peer.interactionValues(floats(rows))),
          1e-5,
          1);
      if (!peerHasImportance) {
        return;
      }
      Map.of(
              Importance.COUNT,
              "weight",
              Importance.GAIN,
              "total_gain",
              Importance.COVER,
              "total_cover")
          .forEach(
              (kind, name) -> {
                // xgboost4j reads importances from a text dump, and misses categorical splits
                // there.
                double[] expected = Arrays.copyOf(peer.importance(name), EdgeRows.FEW_CATEGORIES);
                double slack = 1e-5 * Arrays.stream(expected).map(Math::abs).max().orElseThrow();
                assertThat(forest.importance(kind).orElseThrow())
                    .startsWith(expected, within(slack));
              });
    }
  }

  private static XgboostPeer train(EdgeRows rows, String settings, int rounds) {
    Map<String, Object> parameters = new HashMap<>(Map.of("nthread", 1));
    Pattern.compile(" ")
        .splitAsStream(settings)
        .map(pair -> pair.split("=", 2))
        .forEach(pair -> parameters.put(pair[0], pair[1]));
    float[] labels =
        rows.labels(
            signal ->
                settings.matches(".*(logistic|binary|rank).*")
                    ? (signal > 0 ? 1 : 0)
                    : settings.contains("num_class")
                        ? Math.clamp(Math.floor(signal + 2), 0, 3)
                        : Math.exp(signal / 3));
    return XgboostPeer.train(
        floats(rows.values),
        WIDTH,
        matrix -> {
          matrix.setLabel(labels);
          if (!settings.contains("exact")) {
            matrix.setFeatureTypes(new String[] {"q", "q", "q", "q", "q", "c", "c"});
          }
          if (settings.contains("rank")) {
            matrix.setGroup(IntStream.generate(() -> 10).limit(labels.length / 10).toArray());
          }
          if (settings.contains("aft")) {
            XgboostPeer.setSurvivalTimes(matrix, labels);
          }
        },
        parameters,
        rounds);
  }
}
