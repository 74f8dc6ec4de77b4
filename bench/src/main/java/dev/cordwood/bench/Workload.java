package dev.cordwood.bench;

import dev.cordwood.bench.peer.LightgbmPeer;
import dev.cordwood.bench.peer.XgboostPeer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;

/// The benchmark models. Each is made once for each feature count and kept in a folder.
public enum Workload {
  XGBOOST_DEPTH_6(Library.XGBOOST, 500, 6),
  LIGHTGBM_31_LEAVES(Library.LIGHTGBM, 500, 31),
  XGBOOST_DEPTH_8(Library.XGBOOST, 300, 8),
  LIGHTGBM_255_LEAVES(Library.LIGHTGBM, 300, 255),
  XGBOOST_DEPTH_14(Library.XGBOOST, 100, 14),
  CATBOOST_DEPTH_6(Library.CATBOOST, 500, 6);

  enum Library {
    XGBOOST,
    LIGHTGBM,
    CATBOOST
  }

  private static final int TRAINING_ROWS = 200_000;

  final Library library;
  private final int trees;
  private final int size;

  Workload(Library library, int trees, int size) {
    this.library = library;
    this.trees = trees;
    this.size = size;
  }

  /// Where models and generated data are kept between runs.
  static Path folder() throws IOException {
    return Files.createDirectories(
        Path.of(System.getProperty("cordwood.bench.models", "target/models")));
  }

  String title() {
    return switch (library) {
      case XGBOOST -> "XGBoost, " + trees + " trees, depth " + size;
      case LIGHTGBM -> "LightGBM, " + trees + " trees, " + size + " leaves";
      case CATBOOST -> "CatBoost, " + trees + " trees, depth " + size;
    };
  }

  /// The model's file, which is made now unless it exists.
  Path model(int features) throws IOException {
    String name =
        name().toLowerCase(Locale.ROOT)
            + "-"
            + features
            + (library == Library.LIGHTGBM ? ".txt" : ".json");
    Path file = folder().resolve(name);
    if (!Files.exists(file)) {
      System.err.println("Training " + title() + " on " + features + " features");
      Path partial = file.resolveSibling("partial-" + name);
      train(new SyntheticRows(TRAINING_ROWS, features, 1), partial);
      Files.move(partial, file);
    }
    return file;
  }

  private void train(SyntheticRows rows, Path file) throws IOException {
    switch (library) {
      case XGBOOST -> {
        Map<String, Object> settings =
            Map.of("objective", "binary:logistic", "max_depth", size, "eta", 0.1);
        try (XgboostPeer peer =
            XgboostPeer.train(
                rows.values, rows.width, matrix -> matrix.setLabel(rows.labels), settings, trees)) {
          peer.save(file);
        }
      }
      case LIGHTGBM -> {
        String settings = "objective=binary learning_rate=0.1 num_leaves=" + size;
        Files.writeString(file, LightgbmPeer.train(rows.doubles(), rows.labels, settings, trees));
      }
      case CATBOOST -> SymmetricModel.write(rows, trees, size, file);
    }
  }
}
