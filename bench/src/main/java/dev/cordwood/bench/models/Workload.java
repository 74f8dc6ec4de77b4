package dev.cordwood.bench.models;

import dev.cordwood.peers.SyntheticRows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/// The benchmark models. Each is trained by its own library on seeded rows, once for each feature
/// count, and kept in the [ModelFolder].
public enum Workload {
  // Numeric models of each library, in the sizes that are most often trained.
  XGBOOST_DEPTH_6(Library.XGBOOST, 500, 6),
  LIGHTGBM_31_LEAVES(Library.LIGHTGBM, 500, 31),
  XGBOOST_DEPTH_8(Library.XGBOOST, 300, 8),
  LIGHTGBM_255_LEAVES(Library.LIGHTGBM, 300, 255),
  XGBOOST_DEPTH_14(Library.XGBOOST, 100, 14),
  CATBOOST_DEPTH_6(Library.CATBOOST, 500, 6),

  // Each of these is hard in another way.
  PLAIN(Library.XGBOOST, 500, 6, 30, 60_000),
  RANKER(Library.LIGHTGBM, 600, 64, 136, 30_000),
  CATEGORIES(Library.LIGHTGBM, 400, 63, 24, 60_000),
  WIDE(Library.XGBOOST, 400, 6, 800, 8_000),
  FOREST(Library.SCIKIT_LEARN, 100, 0, 24, 40_000),
  COUNTERS(Library.CATBOOST, 500, 6, 14, 50_000),

  // These only run when they are named.
  XGBOOST_10_TREES(Library.XGBOOST, 10, 6),
  XGBOOST_10000_TREES(Library.XGBOOST, 10_000, 6),
  XGBOOST_10_CLASSES(Library.XGBOOST, 100, 6),
  XGBOOST_4096_CUTS(Library.XGBOOST, 600, 8),
  LIGHTGBM_DOUBLES(Library.LIGHTGBM, 500, 31);

  /// What trains a model, and the ending of the file that it saves.
  public enum Library {
    XGBOOST(".json"),
    LIGHTGBM(".txt"),
    CATBOOST(".cbm"),
    SCIKIT_LEARN(".onnx");

    private final String ending;

    Library(String ending) {
      this.ending = ending;
    }
  }

  static final int CLASSES = 10;

  private static final long TRAINING_SEED = 1;
  private static final long SCORING_SEED = 2;

  /// Two of the largest usual calls.
  private static final int STORED_ROWS = 16_384;

  /// Wide and long models are trained on fewer rows, so that none takes more than minutes.
  private static final long TRAINING_CELLS_BY_TREES = 10_000_000_000L;

  public final Library library;

  /// The number of features, unless a suite asks for another.
  public final int features;

  final int trees;

  /// A tree's depth, or for LightGBM its leaves. A tree of size 0 is grown in full.
  final int size;

  private final int trainingRows;

  Workload(Library library, int trees, int size) {
    this(library, trees, size, 28, 200_000);
  }

  Workload(Library library, int trees, int size, int features, int trainingRows) {
    this.library = library;
    this.trees = trees;
    this.size = size;
    this.features = features;
    this.trainingRows = trainingRows;
  }

  /// Six models of 28 numeric features.
  public static List<Workload> numeric() {
    return List.copyOf(EnumSet.range(XGBOOST_DEPTH_6, CATBOOST_DEPTH_6));
  }

  /// Five models that differ in their features and the shape of their trees.
  public static List<Workload> varied() {
    return List.copyOf(EnumSet.range(PLAIN, FOREST));
  }

  /// Whether [OnnxExport] can write the model.
  public boolean fitsOnnx() {
    return !EnumSet.of(XGBOOST_10_CLASSES, RANKER, CATEGORIES, FOREST, COUNTERS).contains(this);
  }

  /// How many features, the last ones, are given as text; see [#label].
  public int textFeatures() {
    return this == COUNTERS ? categoryCounts().length : 0;
  }

  /// The text that a code in the rows stands for. `bench/python/train.py` spells it the same way.
  public static String label(float code) {
    return "label-" + (int) code;
  }

  public String title() {
    return switch (this) {
      case PLAIN -> "Plain: " + shape();
      case RANKER -> "Ranker: " + shape();
      case CATEGORIES -> "Categories: " + shape();
      case WIDE -> "Wide: " + shape();
      case FOREST -> "Forest: " + shape();
      case COUNTERS -> "Counters: " + shape();
      case XGBOOST_10_CLASSES ->
          "XGBoost, " + CLASSES + " classes, " + CLASSES * trees + " trees, depth " + size;
      case XGBOOST_4096_CUTS -> shape() + ", 4,096 bins";
      case LIGHTGBM_DOUBLES -> shape() + ", double input";
      default -> shape();
    };
  }

  /// Why the model cannot be had, if it is not yet in the folder and cannot be trained.
  public Optional<String> obstacle(int features) {
    return Files.exists(file(features)) ? Optional.empty() : Training.obstacle(library);
  }

  /// The model's file, which is made now unless it exists.
  public Path model(int features) throws IOException {
    return ModelFolder.keep(
        file(features),
        partial -> {
          System.err.println("Training " + title() + " on " + features + " features");
          int count = (int) Math.min(trainingRows, TRAINING_CELLS_BY_TREES / features / trees);
          Training.train(this, rows(count, features, TRAINING_SEED, false), partial);
        });
  }

  /// Rows that the model was not trained on.
  public float[] rowsToScore(int count, int features) {
    return rows(count, features, SCORING_SEED, false).values;
  }

  /// A [RowFile] of rows to score, for other processes. If `complete`, no value is missing.
  public Path rowFile(boolean complete) throws IOException {
    return ModelFolder.keep(
        ModelFolder.resolve(stem(features) + (complete ? "-complete.rows" : ".rows")),
        partial ->
            RowFile.write(partial, rows(STORED_ROWS, features, SCORING_SEED, complete).values));
  }

  /// The number of categories of each of the last features.
  int[] categoryCounts() {
    return switch (this) {
      case CATEGORIES -> new int[] {3, 5, 8, 12, 20, 30, 50, 100, 200, 300, 500, 1000};
      case COUNTERS -> new int[] {2, 5, 7, 9, 16, 42, 200, 1000};
      default -> new int[0];
    };
  }

  private SyntheticRows rows(int count, int features, long seed, boolean complete) {
    SyntheticRows rows =
        complete || this == RANKER || this == FOREST
            ? SyntheticRows.complete(count, features, seed)
            : new SyntheticRows(count, features, seed);
    switch (this) {
      case CATEGORIES, COUNTERS -> rows.makeCategories(categoryCounts());
      case RANKER -> rows.makeGrades();
      case XGBOOST_10_CLASSES -> rows.makeClasses(CLASSES);
      default -> {}
    }
    return rows;
  }

  private String shape() {
    return switch (library) {
      case XGBOOST -> "XGBoost, " + trees + " trees, depth " + size;
      case LIGHTGBM -> "LightGBM, " + trees + " trees, " + size + " leaves";
      case CATBOOST -> "CatBoost, " + trees + " trees, depth " + size;
      case SCIKIT_LEARN -> "scikit-learn, " + trees + " full trees";
    };
  }

  private Path file(int features) {
    return ModelFolder.resolve(stem(features) + library.ending);
  }

  private String stem(int features) {
    Workload trained = this == LIGHTGBM_DOUBLES ? LIGHTGBM_31_LEAVES : this;
    return trained.name().toLowerCase(Locale.ROOT) + "-" + features;
  }
}
