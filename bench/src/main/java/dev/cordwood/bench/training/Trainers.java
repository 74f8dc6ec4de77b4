package dev.cordwood.bench.training;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.bench.models.ModelFolder;
import dev.cordwood.engine.Forest;
import dev.cordwood.peers.LightgbmPeer;
import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.peers.XgboostPeer;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.io.IOException;
import java.util.Map;

/// The contenders in training. Each goes from raw rows to a model, binning included, by growing 63
/// leaves best first for 100 rounds on two threads.
public enum Trainers {
  CORDWOOD,
  LIGHTGBM,
  XGBOOST;

  static final int THREADS = 2;

  private static final int ROUNDS = 100;
  private static final int LEAVES = 63;
  private static final double RATE = 0.1;

  /// A trained model that has yet to be written out, which is not timed.
  @FunctionalInterface
  interface Trained {
    Forest asForest() throws IOException;
  }

  static GbdtTrainer cordwood() {
    return GbdtTrainer.builder()
        .loss(Loss.logistic())
        .rounds(ROUNDS)
        .maxLeaves(LEAVES)
        .learningRate(RATE)
        .threads(THREADS)
        .build();
  }

  Trained train(SyntheticRows rows) {
    return switch (this) {
      case CORDWOOD -> {
        Forest forest = cordwood().train(Dataset.of(rows.values, rows.width, rows.labels));
        yield () -> forest;
      }
      case LIGHTGBM -> {
        String settings =
            "objective=binary num_leaves=%d learning_rate=%s num_threads=%d"
                .formatted(LEAVES, RATE, THREADS);
        String model = LightgbmPeer.train(rows.values, rows.labels, settings, ROUNDS);
        yield () -> Forest.load(model.getBytes(UTF_8));
      }
      case XGBOOST -> {
        Map<String, Object> settings =
            Map.of(
                "objective",
                "binary:logistic",
                "tree_method",
                "hist",
                "grow_policy",
                "lossguide",
                "max_leaves",
                LEAVES,
                "max_depth",
                0,
                "eta",
                RATE,
                "nthread",
                THREADS);
        XgboostPeer peer =
            XgboostPeer.trainBinned(rows.values, rows.width, rows.labels, settings, ROUNDS);
        yield () -> {
          try (peer) {
            return Forest.load(peer.save(ModelFolder.path().resolve("trained.ubj")));
          }
        };
      }
    };
  }
}
