package dev.cordwood.cli.score;

import dev.cordwood.cli.common.ChartFile;
import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.Charts;
import dev.cordwood.data.Measurements;
import dev.cordwood.table.TableWriter;
import dev.cordwood.trainer.metric.ScoreCurves;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options of `evaluate` that draw what it found, or write a classifier's curves.
final class EvaluationCharts {
  enum Kind {
    ROC,
    PRECISION_RECALL,
    CALIBRATION,
    RESIDUALS
  }

  private static final List<String> COLUMNS =
      List.of("score", "false_positive_rate", "recall", "precision");

  @Option(
      names = "--chart",
      paramLabel = "FILE",
      description =
          "Draw, as SVG, a classifier's ROC, precision-recall and calibration curves, or a regression's residuals.")
  @Nullable Path chart;

  @Option(
      names = "--chart-kind",
      paramLabel = "KIND",
      description = "Draw only roc, precision-recall, calibration or residuals.")
  private @Nullable Kind kind;

  @Option(
      names = "--curves",
      paramLabel = "FILE",
      description = "Also write a classifier's recall and precision at each score, as CSV.")
  @Nullable Path curves;

  void check() {
    if (kind != null && chart == null) {
      throw Failure.wrongCall("--chart-kind needs --chart");
    }
    ChartFile.requireSvg(chart);
    OutputFiles.requireFiles("--chart and --curves", chart, curves);
  }

  boolean needCurves() {
    return chart != null || curves != null;
  }

  /// Refuses what the model cannot give, before the table is read.
  void requireSuited(boolean isClassifier) {
    if (!isClassifier && (curves != null || (kind != null && kind != Kind.RESIDUALS))) {
      throw Failure.wrongCall("curves are of classifiers; a regression has a chart of residuals");
    }
    if (isClassifier && kind == Kind.RESIDUALS) {
      throw Failure.wrongCall("a chart of residuals is of a regression, and this is a classifier");
    }
  }

  void write(Measurements found, Streams streams) {
    if (chart != null) {
      Destination.writeText(chart, draw(found), streams);
    }
    if (curves != null) {
      Destination.write(curves, streams, out -> writeCurves(found.curves(), out));
    }
  }

  private String draw(Measurements found) {
    if (kind == null) {
      return Charts.evaluation(found);
    }
    return switch (kind) {
      case ROC -> Charts.roc(found.curves());
      case PRECISION_RECALL -> Charts.precisionRecall(found.curves());
      case CALIBRATION -> Charts.calibration(found.curves());
      case RESIDUALS -> Charts.evaluation(found);
    };
  }

  private static void writeCurves(Map<String, ScoreCurves> byClass, OutputStream out)
      throws IOException {
    TableWriter writer = TableWriter.csv(out, List.of("class"), COLUMNS);
    for (Map.Entry<String, ScoreCurves> named : byClass.entrySet()) {
      List<ScoreCurves.Point> points = named.getValue().points();
      FloatBuffer values = FloatBuffer.allocate(points.size() * COLUMNS.size());
      for (ScoreCurves.Point point : points) {
        values.put((float) point.score()).put((float) point.falsePositiveRate());
        values.put((float) point.recall()).put((float) point.precision());
      }
      writer.write(
          writer.encode(
              points.size(), (unusedRow, unusedColumn) -> named.getKey(), values.array()));
    }
    writer.finish();
  }
}
