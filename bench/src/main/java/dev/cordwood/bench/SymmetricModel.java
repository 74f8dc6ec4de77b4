package dev.cordwood.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cordwood.peers.SyntheticRows;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/// A CatBoost model in JSON, made rather than trained, since CatBoost's JVM library cannot train.
/// It has CatBoost's default 254 borders a feature, at the quantiles of some rows, and random
/// splits and leaves. A symmetric tree costs the same whatever its splits are.
final class SymmetricModel {
  private static final int BORDERS = 254;

  private SymmetricModel() {}

  static void write(SyntheticRows rows, int treeCount, int depth, Path file) throws IOException {
    List<Object> features = new ArrayList<>();
    List<Object> tests = new ArrayList<>();
    for (int column = 0; column < rows.width; column++) {
      double[] borders = borders(rows, column);
      features.add(
          Map.of(
              "feature_index",
              column,
              "flat_feature_index",
              column,
              "feature_id",
              "",
              "has_nans",
              true,
              "nan_value_treatment",
              "AsFalse",
              "borders",
              borders));
      for (double border : borders) {
        tests.add(
            Map.of(
                "split_type",
                "FloatFeature",
                "float_feature_index",
                column,
                "border",
                border,
                "split_index",
                tests.size()));
      }
    }
    SplittableRandom random = new SplittableRandom(1);
    List<Object> trees = new ArrayList<>();
    for (int tree = 0; tree < treeCount; tree++) {
      trees.add(
          Map.of(
              "splits", random.ints(depth, 0, tests.size()).mapToObj(tests::get).toList(),
              "leaf_values", random.doubles(1L << depth, -0.1, 0.1).toArray(),
              "leaf_weights", random.doubles(1L << depth, 1, 100).toArray()));
    }
    new ObjectMapper()
        .writeValue(
            file.toFile(),
            Map.of(
                "model_info", Map.of("params", Map.of("loss_function", Map.of("type", "Logloss"))),
                "features_info", Map.of("float_features", features),
                "oblivious_trees", trees));
  }

  private static double[] borders(SyntheticRows rows, int column) {
    double[] sorted =
        IntStream.range(0, rows.labels.length)
            .mapToDouble(row -> rows.values[row * rows.width + column])
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return IntStream.rangeClosed(1, BORDERS)
        .mapToDouble(i -> sorted[(int) ((long) i * sorted.length / (BORDERS + 1))])
        .distinct()
        .toArray();
  }
}
