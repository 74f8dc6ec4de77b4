package dev.cordwood.bench.models;

import dev.cordwood.bench.support.Python;
import dev.cordwood.peers.SyntheticRows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/// scikit-learn's imputer, scaler and one-hot encoder before XGBoost, converted by skl2onnx with
/// one input for each column.
public final class OnnxPipeline {
  private static final int NUMBER_COUNT = 20;
  private static final int[] LABEL_COUNTS = {3, 5, 8, 12, 20, 30, 40, 50};
  private static final int TRAINING_ROWS = 20_000;
  private static final String FILE = "pipeline.onnx";

  /// The names of a row's numbers, and of the labels that follow them.
  public static final List<String> NUMBERS = names("number", NUMBER_COUNT);

  public static final List<String> LABELS = names("label", LABEL_COUNTS.length);

  private OnnxPipeline() {}

  /// What the user must do before there can be a [#model], if anything.
  public static Optional<String> obstacle() {
    return Files.exists(ModelFolder.resolve(FILE)) ? Optional.empty() : Python.TRAINERS.obstacle();
  }

  /// Trains it, unless it is in the folder.
  public static Path model() throws IOException {
    return ModelFolder.keep(
        ModelFolder.resolve(FILE),
        file ->
            Training.withPython(
                "pipeline",
                rows(TRAINING_ROWS, 1),
                file,
                List.of("--trees=300", "--depth=6", "--text-features=" + LABELS.size())));
  }

  /// Row after row, with codes in place of the labels.
  public static float[] rowsToScore(int count) {
    return rows(count, 2).values;
  }

  private static SyntheticRows rows(int count, long seed) {
    SyntheticRows rows = new SyntheticRows(count, NUMBERS.size() + LABELS.size(), seed);
    rows.makeCategories(LABEL_COUNTS);
    return rows;
  }

  /// They are interned, as the literals in a service's code are.
  private static List<String> names(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(i -> (prefix + i).intern()).toList();
  }
}
