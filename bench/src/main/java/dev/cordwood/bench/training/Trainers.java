package dev.cordwood.bench.training;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.cordwood.bench.models.ModelFolder;
import dev.cordwood.engine.Forest;
import dev.cordwood.peers.LightgbmPeer;
import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.peers.XgboostPeer;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Collectors;

/// The contenders in training. Each goes from raw rows to a model, binning included, by growing
/// trees best first on two threads.
public enum Trainers {
  CORDWOOD,
  LIGHTGBM_ROW_WISE,
  LIGHTGBM_COLUMN_WISE,
  XGBOOST;

  static final int THREADS = 2;
  private static final double RATE = 0.1;

  /// A trained model that has yet to be written out, which is not timed.
  @FunctionalInterface
  interface Trained {
    Forest asForest() throws IOException;
  }

  static GbdtTrainer cordwood(TrainingTask task) {
    return GbdtTrainer.builder()
        .loss(task.classCount() == 2 ? Loss.logistic() : Loss.softmax())
        .rounds(task.rounds)
        .maxLeaves(task.leaves)
        .learningRate(RATE)
        .threads(THREADS)
        .build();
  }

  /// XGBoost's wrapper takes only dense numbers and two classes.
  boolean takes(TrainingTask task) {
    return this != XGBOOST || task == TrainingTask.LARGE;
  }

  Trained train(TrainingTask task, TrainingTask.Rows rows) {
    return switch (this) {
      case CORDWOOD -> {
        Forest forest = cordwood(task).train(task.dataset(rows));
        yield () -> forest;
      }
      case LIGHTGBM_ROW_WISE -> lightgbm(task, rows, "force_row_wise=true");
      case LIGHTGBM_COLUMN_WISE -> lightgbm(task, rows, "force_col_wise=true force_row_wise=false");
      case XGBOOST -> xgboost(task, requireNonNull(rows.dense()));
    };
  }

  private static Trained lightgbm(TrainingTask task, TrainingTask.Rows rows, String method) {
    String categories =
        task.categoricalFeatures().mapToObj(Integer::toString).collect(Collectors.joining(","));
    String settings =
        String.join(
            " ",
            task.classCount() == 2
                ? "objective=binary"
                : "objective=multiclass num_class=" + task.classCount(),
            "num_leaves=%d learning_rate=%s num_threads=%d".formatted(task.leaves, RATE, THREADS),
            categories.isEmpty() ? "" : "categorical_feature=" + categories,
            method);
    SyntheticRows dense = rows.dense();
    String model =
        dense == null
            ? LightgbmPeer.train(requireNonNull(rows.sparse()), settings, task.rounds)
            : LightgbmPeer.train(dense.values, dense.labels, settings, task.rounds);
    return () -> Forest.load(model.getBytes(UTF_8));
  }

  private static Trained xgboost(TrainingTask task, SyntheticRows rows) {
    Map<String, Object> settings =
        Map.of(
            "objective",
            "binary:logistic",
            "tree_method",
            "hist",
            "grow_policy",
            "lossguide",
            "max_leaves",
            task.leaves,
            "max_depth",
            0,
            "eta",
            RATE,
            "nthread",
            THREADS);
    XgboostPeer peer =
        XgboostPeer.trainBinned(rows.values, rows.width, rows.labels, settings, task.rounds);
    return () -> {
      try (peer) {
        return Forest.load(peer.save(ModelFolder.path().resolve("trained.ubj")));
      }
    };
  }
}
