package dev.cordwood.parity;

import static org.assertj.core.api.Assertions.assertThat;

import ai.onnxruntime.OrtException;
import dev.cordwood.engine.ExportFormat;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.Task;
import dev.cordwood.peers.LightgbmPeer;
import dev.cordwood.peers.XgboostPeer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// Exports a forest, and checks that the format's library and Cordwood both give its predictions.
final class ExportCheck {
  private static final int ROW_COUNT = 200;
  private static final int EXPLAINED_ROWS = 4;
  private static final double TOLERANCE = 1e-5;

  final double[] rows;
  private final Forest forest;
  private final Path folder;

  ExportCheck(Forest forest, Path folder) {
    this(forest, ProbeRows.of(forest, ROW_COUNT), folder);
  }

  ExportCheck(Forest forest, double[] rows, Path folder) {
    this.forest = forest;
    this.rows = rows;
    this.folder = folder;
  }

  Path file(ExportFormat format) {
    return folder.resolve(format == ExportFormat.XGBOOST ? "model.json" : format.name());
  }

  /// Returns the export's warnings.
  List<String> agreesIn(ExportFormat format) throws OrtException {
    List<String> warnings = forest.export(file(format), format);
    double[] given =
        format == ExportFormat.XGBOOST ? EdgeRows.doubles(EdgeRows.floats(rows)) : rows;
    double[] expected = score(forest, Output.PREDICTION, given);
    assertPredictions(format + " itself", predictionsIn(format), expected);
    try (Forest reread = Forest.load(file(format))) {
      assertPredictions(format + " reread", score(reread, Output.PREDICTION, given), expected);
    }
    return warnings;
  }

  void lightgbmAgreesOnShapValues() {
    double[] few = Arrays.copyOf(rows, EXPLAINED_ROWS * forest.featureCount());
    try (LightgbmPeer peer = new LightgbmPeer(file(ExportFormat.LIGHTGBM))) {
      assertClose("SHAP", peer.contributions(few), score(forest, Output.SHAP, few));
    }
  }

  double[] predictionsIn(ExportFormat format) throws OrtException {
    switch (format) {
      case XGBOOST -> {
        try (XgboostPeer peer = XgboostPeer.load(file(format), 1)) {
          return EdgeRows.doubles(peer.predict(EdgeRows.floats(rows)));
        }
      }
      case LIGHTGBM -> {
        try (LightgbmPeer peer = new LightgbmPeer(file(format))) {
          return peer.predict(rows, 0);
        }
      }
      default -> {
        OnnxRun run = OnnxRun.of(file(format), forest, rows);
        assertThat(run.labels()).isEqualTo(labels());
        return run.predictions();
      }
    }
  }

  static double[] score(Forest forest, Output output, double[] rows) {
    int count = rows.length / forest.featureCount();
    try (Scorer scorer = Scorer.builder(forest).output(output).build()) {
      double[] results = new double[count * scorer.outputWidth()];
      scorer.predict(rows, count, results);
      return results;
    }
  }

  static void assertClose(String what, double[] actual, double[] expected) {
    assertThat(actual).as(what).hasSameSizeAs(expected);
    for (int i = 0; i < actual.length; i++) {
      if (Double.compare(actual[i], expected[i]) != 0) {
        assertThat(Math.abs(actual[i] - expected[i]))
            .as("%s: the error of result %d, which should be %s", what, i, expected[i])
            .isLessThanOrEqualTo(TOLERANCE * Math.max(1, Math.abs(expected[i])));
      }
    }
  }

  /// Two classes have two probabilities in ONNX, and one elsewhere.
  private void assertPredictions(String what, double[] actual, double[] expected) {
    if (forest.classCount() == 2 && actual.length != expected.length) {
      assertClose(what, ofSecondClass(actual), ofSecondClass(expected));
    } else {
      assertClose(what, actual, expected);
    }
  }

  private double[] ofSecondClass(double[] results) {
    int count = rows.length / forest.featureCount();
    int width = results.length / count;
    return IntStream.range(0, count).mapToDouble(row -> results[(row + 1) * width - 1]).toArray();
  }

  private List<String> labels() {
    List<String> names = forest.classNames();
    return forest.task() == Task.REGRESSION
        ? List.of()
        : Arrays.stream(score(forest, Output.LABEL, rows))
            .mapToObj(label -> names.isEmpty() ? "" + (long) label : names.get((int) label))
            .toList();
  }
}
