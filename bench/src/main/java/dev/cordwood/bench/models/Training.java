package dev.cordwood.bench.models;

import dev.cordwood.bench.models.Workload.Library;
import dev.cordwood.bench.support.Python;
import dev.cordwood.peers.LightgbmPeer;
import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.peers.XgboostPeer;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/// Has a [Workload]'s library train it. XGBoost and LightGBM train in the JVM; CatBoost and
/// scikit-learn only in Python.
final class Training {
  private Training() {}

  static Optional<String> obstacle(Library library) {
    return switch (library) {
      case XGBOOST, LIGHTGBM -> Optional.empty();
      case CATBOOST, SCIKIT_LEARN -> Python.TRAINERS.obstacle();
    };
  }

  static void train(Workload workload, SyntheticRows rows, Path file) throws IOException {
    switch (workload.library) {
      case XGBOOST -> withXgboost(workload, rows, file);
      case LIGHTGBM -> withLightgbm(workload, rows, file);
      case CATBOOST, SCIKIT_LEARN ->
          withPython(
              workload.library.name().toLowerCase(Locale.ROOT),
              rows,
              file,
              List.of(
                  "--trees=" + workload.trees,
                  "--depth=" + workload.size,
                  "--text-features=" + workload.textFeatures()));
    }
  }

  private static void withXgboost(Workload workload, SyntheticRows rows, Path file) {
    Map<String, Object> settings =
        new HashMap<>(
            Map.of("objective", "binary:logistic", "max_depth", workload.size, "eta", 0.1));
    settings.putAll(
        switch (workload) {
          case PLAIN -> Map.of("eta", 0.05);
          case WIDE -> Map.of("eta", 0.05, "colsample_bytree", 0.2);
          case XGBOOST_10_CLASSES ->
              Map.of("objective", "multi:softprob", "num_class", Workload.CLASSES);
          case XGBOOST_4096_CUTS -> Map.of("max_bin", 4096);
          case XGBOOST_10000_TREES -> Map.of("eta", 0.01);
          default -> Map.of();
        });
    try (XgboostPeer peer =
        XgboostPeer.train(
            rows.values,
            rows.width,
            matrix -> matrix.setLabel(rows.labels),
            settings,
            workload.trees)) {
      peer.save(file);
    }
  }

  private static void withLightgbm(Workload workload, SyntheticRows rows, Path file)
      throws IOException {
    String settings =
        switch (workload) {
          case RANKER -> "objective=lambdarank learning_rate=0.05";
          case CATEGORIES ->
              "objective=binary learning_rate=0.05 categorical_feature="
                  + IntStream.range(rows.width - workload.categoryCounts().length, rows.width)
                      .mapToObj(String::valueOf)
                      .collect(Collectors.joining(","));
          default -> "objective=binary learning_rate=0.1";
        };
    Files.writeString(
        file,
        LightgbmPeer.train(
            rows.doubles(),
            rows.labels,
            settings + " num_leaves=" + workload.size,
            workload.trees));
  }

  /// Has `train.py` make one of its kinds of model.
  static void withPython(String kind, SyntheticRows rows, Path file, List<String> options)
      throws IOException {
    Path values = file.resolveSibling("training.rows");
    Path labels = file.resolveSibling("training.labels");
    try {
      RowFile.write(values, rows.values);
      RowFile.write(labels, rows.labels);
      List<String> command =
          new ArrayList<>(
              Python.TRAINERS.command(
                  "train.py", kind, values.toString(), labels.toString(), file.toString()));
      command.addAll(options);
      if (new ProcessBuilder(command).inheritIO().start().waitFor() != 0) {
        throw new IOException("this failed: " + String.join(" ", command));
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while training " + file.getFileName());
    } finally {
      Files.deleteIfExists(values);
      Files.deleteIfExists(labels);
    }
  }
}
