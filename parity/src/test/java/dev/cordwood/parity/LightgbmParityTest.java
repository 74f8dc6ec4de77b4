package dev.cordwood.parity;

import static dev.cordwood.parity.EdgeRows.doubles;
import static dev.cordwood.parity.EdgeRows.floats;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.peers.LightgbmPeer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Trains with LightGBM, and demands its leaves exactly and its scores to float32 accuracy.
@ExtendWith(NeedsOpenMp.class)
class LightgbmParityTest {
  private static final double TOLERANCE = 1e-6;
  private static final EdgeRows ROWS = new EdgeRows(3000);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "objective=regression",
        "objective=regression reg_sqrt=true",
        "objective=regression_l1 reg_sqrt=true",
        "objective=huber reg_sqrt=true",
        "objective=fair",
        "objective=quantile",
        "objective=mape",
        "objective=poisson reg_sqrt=true",
        "objective=gamma",
        "objective=tweedie",
        "objective=binary sigmoid=0.7",
        "objective=cross_entropy",
        "objective=cross_entropy_lambda",
        "objective=multiclass num_class=4",
        "objective=multiclassova num_class=4 sigmoid=2",
        "objective=lambdarank",
        "objective=rank_xendcg",
        "zero_as_missing=true",
        "use_missing=false",
        "boosting=dart drop_rate=0.4 skip_drop=0",
        "boosting=rf bagging_freq=1 bagging_fraction=0.6 objective=binary",
        "boosting=rf bagging_freq=1 bagging_fraction=0.6 objective=multiclass num_class=4",
        "max_bin=4000 min_data_in_bin=1 num_leaves=600 min_data_in_leaf=2",
        "min_gain_to_split=1e9"
      })
  void agrees(String settings) throws IOException {
    Path file = train(settings);
    double[] rows = ROWS.probes(file, 2000);
    compare(file, rows, rows);
    compare(file, doubles(floats(rows)), rows);
    double[] few = Arrays.copyOf(rows, 200 * EdgeRows.WIDTH);
    try (LightgbmPeer peer = new LightgbmPeer(file);
        Forest forest = Forest.load(file)) {
      Parity.check(
          Scorer.builder(forest).output(Output.SHAP), few, peer.contributions(few), TOLERANCE, 1);
    }
  }

  /// Extreme inputs make a linear leaf's terms cancel, so scores are compared on ordinary rows.
  @Test
  void agreesOnLinearLeaves() throws IOException {
    Path file = train("linear_tree=true");
    assertThat(Files.readString(file)).containsPattern("leaf_coeff= *-?\\d");
    compare(file, ROWS.probes(file, 2000), ROWS.values);
  }

  @Test
  void doublesTakeBranchesThatFloatsCannot() throws IOException {
    try (LightgbmPeer peer = new LightgbmPeer(train("objective=regression"))) {
      assertThat(peer.leaves(ROWS.values)).isNotEqualTo(peer.leaves(doubles(floats(ROWS.values))));
    }
  }

  private static void compare(Path file, double[] routed, double[] scored) {
    try (LightgbmPeer peer = new LightgbmPeer(file);
        Forest forest = Forest.load(file)) {
      Parity.checkExact(Scorer.builder(forest).output(Output.LEAF), routed, peer.leaves(routed));
      Parity.check(Scorer.builder(forest), scored, peer.predict(scored, 0), TOLERANCE, 1);
      int rounds = Math.min(3, forest.roundCount());
      Parity.check(
          Scorer.builder(forest).rounds(rounds),
          scored,
          peer.predict(scored, rounds),
          TOLERANCE,
          1);
      // A random forest's margin is a sum that was meant to be divided, and its error is too.
      double floor = file.toString().contains("forest") ? forest.roundCount() : 1;
      Parity.check(
          Scorer.builder(forest).output(Output.MARGIN),
          scored,
          peer.margins(scored),
          TOLERANCE,
          floor);
    }
  }

  private Path train(String settings) throws IOException {
    float[] labels =
        ROWS.labels(
            signal ->
                settings.matches(".*(binary|entropy|rank).*")
                    ? (signal > 0 ? 1 : 0)
                    : settings.contains("num_class")
                        ? Math.clamp(Math.floor(signal + 2), 0, 3)
                        : Math.exp(signal / 3));
    String all =
        "%s min_data_per_group=5 cat_smooth=1 categorical_feature=%d,%d"
            .formatted(settings, EdgeRows.FEW_CATEGORIES, EdgeRows.MANY_CATEGORIES);
    Path file = folder.resolve(settings.contains("=rf") ? "forest.txt" : "boosted.txt");
    return Files.writeString(file, LightgbmPeer.train(ROWS.values, labels, all, 20));
  }
}
