package dev.cordwood.parity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Row;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.model.InvalidRowException;
import dev.cordwood.peers.PmmlPeer;
import java.io.ByteArrayInputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jpmml.evaluator.UndefinedResultException;
import org.jpmml.model.PMMLException;

/// Scores rows of raw values with Cordwood and with JPMML's evaluator, and demands the same results
/// and the same refusals.
final class PmmlComparison {
  /// Leaves are float32, and JPMML rounds each step of a float model.
  private static final double TOLERANCE = 2e-6;

  /// The rows so far that had a result.
  int answered;

  void check(byte[] document, List<Map<String, Object>> rows, String name) {
    PmmlPeer peer = new PmmlPeer(document);
    try (Forest forest = Forest.load(new ByteArrayInputStream(document), name);
        Scorer scorer = scorer(forest, Output.PREDICTION);
        Scorer labels = scorer(forest, forest.classCount() > 0 ? Output.LABEL : Output.MARGIN)) {
      for (Map<String, Object> row : rows) {
        double[] expected = expected(peer, row, forest.classNames());
        float[] actual = predict(forest, scorer, row);
        if (expected == null) {
          assertThat(actual).isNotEmpty();
          continue;
        }
        if (!agree(actual, expected)) {
          throw new AssertionError(
              "%s gives %s for %s, and JPMML %s"
                  .formatted(name, Arrays.toString(actual), row, Arrays.toString(expected)));
        }
        if (expected.length > 0 && !Double.isNaN(expected[0])) {
          answered++;
          if (forest.classCount() > 0 && !hasTie(expected)) {
            assertThat(forest.classNames().get((int) predict(forest, labels, row)[0]))
                .as("%s for %s", name, row)
                .isEqualTo(peer.label(row));
          }
        }
      }
    }
  }

  private static Scorer scorer(Forest forest, Output output) {
    return Scorer.builder(forest).output(output).warmUp(false).build();
  }

  /// None for a row that is refused, and null if JPMML gives nothing to compare with.
  private static double[] expected(PmmlPeer peer, Map<String, Object> row, List<String> classes) {
    try {
      return peer.predict(row, classes);
    } catch (PMMLException | ArithmeticException refused) {
      return hasNoSegmentLeft(refused) ? null : new double[0];
    }
  }

  /// JPMML throws when it has skipped every segment, where the standard has a missing result.
  private static boolean hasNoSegmentLeft(RuntimeException refused) {
    return refused instanceof UndefinedResultException
        || String.valueOf(refused.getMessage()).contains("Empty");
  }

  private static float[] predict(Forest forest, Scorer scorer, Map<String, Object> values) {
    Row row = forest.newRow();
    for (String name : forest.featureNames()) {
      switch (values.get(name)) {
        case null -> {}
        case Boolean flag -> row.set(name, flag);
        case Double number -> row.set(name, number);
        case Object label -> row.set(name, label.toString());
      }
    }
    float[] results = new float[scorer.outputWidth()];
    try {
      scorer.predict(row, results);
      return results;
    } catch (InvalidRowException refused) {

      return new float[0];
    }
  }

  private static boolean agree(float[] actual, double[] expected) {
    return actual.length == expected.length
        && IntStream.range(0, actual.length)
            .allMatch(
                i ->
                    Float.compare(actual[i], (float) expected[i]) == 0
                        || Math.abs(actual[i] - expected[i])
                            <= TOLERANCE * Math.max(1, Math.abs(expected[i])));
  }

  private static boolean hasTie(double[] probabilities) {
    double largest = Arrays.stream(probabilities).max().orElseThrow();
    return Arrays.stream(probabilities).filter(each -> each > largest - TOLERANCE).count() > 1;
  }
}
