package dev.cordwood.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;

/// Short ways to score in tests.
final class Scoring {
  private Scoring() {}

  static double[] score(Scorer.Builder settings, double... rows) {
    try (Scorer scorer = settings.build()) {
      return score(scorer, rows, rows.length / scorer.featureCount());
    }
  }

  static double[] score(Forest forest, Output output, double... rows) {
    return score(Scorer.builder(forest).output(output), rows);
  }

  static double[] score(Scorer scorer, double[] rows, int rowCount) {
    double[] out = new double[rowCount * scorer.outputWidth()];
    scorer.predict(rows, rowCount, out);
    return out;
  }

  static float[] floats(double[] values) {
    float[] floats = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }

  static double[] doubles(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
  }

  static Forest load(Path folder, String model) {
    return load(folder, model.getBytes(UTF_8));
  }

  static Forest load(Path folder, byte[] model) {
    try {
      return Forest.load(Files.write(Files.createTempFile(folder, "model", ""), model));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  static void assertRefused(Path folder, byte[] model, ModelException.Reason reason, String words) {
    assertThatThrownBy(() -> load(folder, model).close())
        .hasMessageContaining(folder.toString())
        .hasMessageContaining(words)
        .isInstanceOfSatisfying(
            ModelException.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }

  static void assertRefused(Path folder, String model, ModelException.Reason reason, String words) {
    assertRefused(folder, model.getBytes(UTF_8), reason, words);
  }

  /// Replaces text that must be there.
  static String edit(String model, String old, String replacement) {
    assertThat(model).contains(old);
    return model.replace(old, replacement);
  }
}
