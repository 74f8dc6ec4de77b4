package dev.cordwood.bench;

import dev.cordwood.bench.peer.LightgbmPeer;
import dev.cordwood.bench.peer.XgboostPeer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;

/// The benchmark models. Each is trained once for each feature count and kept in a folder.
public enum Workload {
  XGBOOST_DEPTH_6(true, 500, 6),
  LIGHTGBM_31_LEAVES(false, 500, 31),
  XGBOOST_DEPTH_8(true, 300, 8),
  LIGHTGBM_255_LEAVES(false, 300, 255),
  XGBOOST_DEPTH_14(true, 100, 14);

  /// The system property that names the folder.
  static final String FOLDER_PROPERTY = "cordwood.bench.models";

  private static final int TRAINING_ROWS = 200_000;

  final boolean xgboost;
  private final int trees;
  private final int size;

  Workload(boolean xgboost, int trees, int size) {
    this.xgboost = xgboost;
    this.trees = trees;
    this.size = size;
  }

  String title() {
    return (xgboost ? "XGBoost, %d trees, depth %d" : "LightGBM, %d trees, %d leaves")
        .formatted(trees, size);
  }

  /// The model's file, which is trained now unless it exists.
  Path model(int features) throws IOException {
    Path folder = Path.of(System.getProperty(FOLDER_PROPERTY, "target/models"));
    String name = name().toLowerCase(Locale.ROOT) + "-" + features + (xgboost ? ".json" : ".txt");
    Path file = folder.resolve(name);
    if (!Files.exists(file)) {
      System.err.println("Training " + title() + " on " + features + " features");
      Path partial = Files.createDirectories(folder).resolve("partial-" + name);
      train(new SyntheticRows(TRAINING_ROWS, features, 1), partial);
      Files.move(partial, file);
    }
    return file;
  }

  private void train(SyntheticRows rows, Path file) throws IOException {
    if (xgboost) {
      Map<String, Object> settings =
          Map.of("objective", "binary:logistic", "max_depth", size, "eta", 0.1);
      try (XgboostPeer peer =
          XgboostPeer.train(
              rows.values, rows.width, matrix -> matrix.setLabel(rows.labels), settings, trees)) {
        peer.save(file);
      }
    } else {
      String settings = "objective=binary learning_rate=0.1 num_leaves=" + size;
      Files.writeString(file, LightgbmPeer.train(rows.doubles(), rows.labels, settings, trees));
    }
  }
}
