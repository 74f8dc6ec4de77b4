package dev.cordwood.data;

import dev.cordwood.data.chart.ClassifierCharts;
import dev.cordwood.data.chart.DependenceChart;
import dev.cordwood.data.chart.ImportanceChart;
import dev.cordwood.data.chart.LearningCharts;
import dev.cordwood.data.chart.ResidualCharts;
import dev.cordwood.data.chart.ShapChart;
import dev.cordwood.data.chart.Svg;
import dev.cordwood.data.evaluate.Findings;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Importance;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.metric.ScoreCurves;
import dev.cordwood.trainer.stream.TestThenTrain;
import java.util.List;
import java.util.Map;

/// Draws the command's charts. Each is the text of an SVG file, whose look may change between
/// releases. It needs `cordwood-trainer`.
///
/// ```java
/// Files.writeString(Path.of("roc.svg"), Charts.roc(Map.of("old", before, "new", after)));
/// ```
///
/// A chart of curves takes one to ten, by the names that its key gives them.
@SuppressWarnings("exports") // The trainer is optional, so a module that draws requires it.
public final class Charts {
  private Charts() {}

  /// A classifier's ROC, precision-recall and calibration curves side by side. For a regression,
  /// its residuals against the predictions, and their histogram.
  ///
  /// @throws IllegalArgumentException if there are neither [Measurements#curves] nor
  ///   [Measurements#residuals]
  public static String evaluation(Measurements found) {
    Map<String, ScoreCurves> curves = found.curves();
    if (!curves.isEmpty()) {
      List<Svg> all =
          List.of(
              ClassifierCharts.roc(curves),
              ClassifierCharts.precisionRecall(curves),
              ClassifierCharts.calibration(curves));
      return Svg.grid(all, all.size()).text();
    }
    if (found.residuals().isEmpty()) {
      throw new SettingException(
          "a chart needs a classifier's curves, or one prediction for each of a regression's targets");
    }
    return ResidualCharts.of(found.residuals(), ((Findings) found).residualCount()).text();
  }

  /// The true positive rate against the false positive rate.
  public static String roc(Map<String, ScoreCurves> curves) {
    return ClassifierCharts.roc(curves).text();
  }

  /// Precision against recall.
  public static String precisionRecall(Map<String, ScoreCurves> curves) {
    return ClassifierCharts.precisionRecall(curves).text();
  }

  /// The share of positive rows against their predicted probability, in ten ranges.
  public static String calibration(Map<String, ScoreCurves> curves) {
    return ClassifierCharts.calibration(curves).text();
  }

  /// The 20 most important features: a beeswarm for one output, and stacked bars for several.
  public static String shapSummary(ShapSummary summary) {
    return ShapChart.of(summary).text();
  }

  /// One or more features of one forest, two to a row and on one scale.
  public static String partialDependence(List<PartialDependence> features) {
    return DependenceChart.of(features).text();
  }

  /// The 30 most important features, as bars.
  ///
  /// @throws IllegalArgumentException if the forest does not store that importance
  public static String importance(Forest forest, Importance kind) {
    double[] totals =
        forest
            .importance(kind)
            .orElseThrow(() -> new SettingException("the forest does not store that importance"));
    return new ImportanceChart(forest, kind, totals).svg();
  }

  /// A run's metric by round, with the round that is best on the validation rows.
  public static String learningCurve(TrainingRun run) {
    return LearningCharts.ofRounds(run.metric(), run.rounds());
  }

  /// A stream's first metric by row, overall and in its window, with the drifts.
  public static String learningCurve(TestThenTrain run) {
    return LearningCharts.ofStream(run);
  }
}
