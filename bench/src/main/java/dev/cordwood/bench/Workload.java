package dev.cordwood.bench;

import dev.cordwood.peers.LightgbmPeer;
import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.peers.XgboostPeer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/// The benchmark models. Each is made once for each feature count and kept in a folder.
public enum Workload {
  XGBOOST_DEPTH_6(Library.XGBOOST, 500, 6),
  LIGHTGBM_31_LEAVES(Library.LIGHTGBM, 500, 31),
  XGBOOST_DEPTH_8(Library.XGBOOST, 300, 8),
  LIGHTGBM_255_LEAVES(Library.LIGHTGBM, 300, 255),
  XGBOOST_DEPTH_14(Library.XGBOOST, 100, 14),
  CATBOOST_DEPTH_6(Library.CATBOOST, 500, 6),

  // Models unlike those, which only run when they are named.
  XGBOOST_10_TREES(Library.XGBOOST, 10, 6),
  XGBOOST_10000_TREES(Library.XGBOOST, 10_000, 6),
  XGBOOST_10_CLASSES(Library.XGBOOST, 100, 6),
  XGBOOST_4096_CUTS(Library.XGBOOST, 600, 8),
  LIGHTGBM_CATEGORIES(Library.LIGHTGBM, 500, 31),
  LIGHTGBM_DOUBLES(Library.LIGHTGBM, 500, 31);

  enum Library {
    XGBOOST,
    LIGHTGBM,
    CATBOOST
  }

  private static final int TRAINING_ROWS = 200_000;

  /// Wide and long models are trained on fewer rows, so that none takes more than minutes.
  private static final long TRAINING_CELLS_BY_TREES = 10_000_000_000L;

  private static final int CLASSES = 10;
  private static final int CATEGORIES = 200;

  final Library library;
  private final int trees;
  private final int size;

  Workload(Library library, int trees, int size) {
    this.library = library;
    this.trees = trees;
    this.size = size;
  }

  /// Those that run unless others are named.
  static Workload[] usual() {
    return EnumSet.range(XGBOOST_DEPTH_6, CATBOOST_DEPTH_6).toArray(Workload[]::new);
  }

  /// Where models and generated data are kept between runs.
  static Path folder() throws IOException {
    return Files.createDirectories(
        Path.of(System.getProperty("cordwood.bench.models", "target/models")));
  }

  /// Whether [OnnxExport] can write the model.
  boolean fitsOnnx() {
    return this != XGBOOST_10_CLASSES && this != LIGHTGBM_CATEGORIES;
  }

  SyntheticRows rows(int count, int features, long seed) {
    SyntheticRows rows = new SyntheticRows(count, features, seed);
    if (this == LIGHTGBM_CATEGORIES) {
      rows.makeCategories(features / 2, CATEGORIES);
    } else if (this == XGBOOST_10_CLASSES) {
      rows.makeClasses(CLASSES);
    }
    return rows;
  }

  String title() {
    return switch (this) {
      case XGBOOST_10_CLASSES ->
          "XGBoost, " + CLASSES + " classes, " + CLASSES * trees + " trees, depth " + size;
      case XGBOOST_4096_CUTS -> plainTitle() + ", 4,096 bins";
      case LIGHTGBM_CATEGORIES ->
          plainTitle() + ", half the features in " + CATEGORIES + " categories";
      case LIGHTGBM_DOUBLES -> plainTitle() + ", double input";
      default -> plainTitle();
    };
  }

  private String plainTitle() {
    return switch (library) {
      case XGBOOST -> "XGBoost, " + trees + " trees, depth " + size;
      case LIGHTGBM -> "LightGBM, " + trees + " trees, " + size + " leaves";
      case CATBOOST -> "CatBoost, " + trees + " trees, depth " + size;
    };
  }

  /// The model's file, which is made now unless it exists.
  Path model(int features) throws IOException {
    if (this == LIGHTGBM_DOUBLES) {
      return LIGHTGBM_31_LEAVES.model(features);
    }
    String name =
        name().toLowerCase(Locale.ROOT)
            + "-"
            + features
            + (library == Library.LIGHTGBM ? ".txt" : ".json");
    Path file = folder().resolve(name);
    if (!Files.exists(file)) {
      System.err.println("Training " + title() + " on " + features + " features");
      Path partial = file.resolveSibling("partial-" + name);
      train(
          rows(
              (int) Math.min(TRAINING_ROWS, TRAINING_CELLS_BY_TREES / features / trees),
              features,
              1),
          partial);
      Files.move(partial, file);
    }
    return file;
  }

  private void train(SyntheticRows rows, Path file) throws IOException {
    switch (library) {
      case XGBOOST -> {
        Map<String, Object> settings =
            new HashMap<>(Map.of("objective", "binary:logistic", "max_depth", size, "eta", 0.1));
        settings.putAll(
            switch (this) {
              case XGBOOST_10_CLASSES ->
                  Map.of("objective", "multi:softprob", "num_class", CLASSES);
              case XGBOOST_4096_CUTS -> Map.of("max_bin", 4096);
              case XGBOOST_10000_TREES -> Map.of("eta", 0.01);
              default -> Map.of();
            });
        try (XgboostPeer peer =
            XgboostPeer.train(
                rows.values, rows.width, matrix -> matrix.setLabel(rows.labels), settings, trees)) {
          peer.save(file);
        }
      }
      case LIGHTGBM -> {
        String settings = "objective=binary learning_rate=0.1 num_leaves=" + size;
        if (this == LIGHTGBM_CATEGORIES) {
          settings +=
              IntStream.range(0, rows.width / 2)
                  .mapToObj(String::valueOf)
                  .collect(Collectors.joining(",", " categorical_feature=", ""));
        }
        Files.writeString(file, LightgbmPeer.train(rows.doubles(), rows.labels, settings, trees));
      }
      case CATBOOST -> SymmetricModel.write(rows, trees, size, file);
    }
  }
}
