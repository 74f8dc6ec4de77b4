package dev.cordwood.trainer.incremental;

import dev.cordwood.engine.model.Link;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.SplitMeasure;
import java.util.ArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Finds a table's best split among all that its values allow. A feature's thresholds are ranked by
/// gain, the lowest winning a tie; features are ranked by the chosen measure, the first winning.
final class ExactSplitter {
  /// `branches` has the weight of each class in each branch.
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Candidate(double threshold, double[] codes, double[][] branches) {}

  private static final int MIXED = -1;

  private final Schema schema;
  private final IncrementalSettings settings;
  private final SplitMeasure plainGain;

  ExactSplitter(Schema schema, IncrementalSettings settings) {
    this.schema = schema;
    this.settings = settings;
    this.plainGain =
        settings.measure == SplitMeasure.GINI ? SplitMeasure.GINI : SplitMeasure.INFORMATION_GAIN;
  }

  /// A split that has no children yet, or null when no split gains anything.
  @Nullable SplitNode best(WeightedTable table) {
    SplitNode best = null;
    double bestScore = 0;
    for (int feature = 0; feature < schema.featureCount(); feature++) {
      boolean nominal = schema.isCategorical(feature);
      Candidate candidate = nominal ? byCodes(table, feature) : byThreshold(table, feature);
      double[] sizes =
          Arrays.stream(candidate.branches)
              .mapToDouble(each -> Arrays.stream(each).sum())
              .toArray();
      if (Arrays.stream(sizes).anyMatch(size -> size < settings.minLeafWeight)) {
        continue;
      }
      SplitMeasure measure = settings.mixedScores && !nominal ? plainGain : settings.measure;
      double score = measure.gain(candidate.branches, table.missingWeight(feature));
      if (score > bestScore) {
        bestScore = score;
        best =
            new SplitNode(
                feature,
                candidate.threshold,
                candidate.codes,
                Link.argmax(sizes),
                new ArrayList<>());
      }
    }
    return best;
  }

  private static Candidate byCodes(WeightedTable table, int feature) {
    WeightedTable.Histogram histogram = table.histogram(feature);
    return new Candidate(Double.NaN, histogram.codes(), histogram.classWeights());
  }

  /// Gain is convex along a stretch of one class, so only cuts where the class changes are tried.
  private Candidate byThreshold(WeightedTable table, int feature) {
    int known = table.knownCount(feature);
    double[] whole = new double[table.classWeights.length];
    table.addWeights(feature, 0, known, whole);
    double[] left = new double[whole.length];
    double[] right = new double[whole.length];
    double[][] sides = {left, right};
    Candidate best = new Candidate(Double.NaN, new double[0], new double[0][]);
    double bestGain = 0;
    int classBefore = MIXED;
    int start = 0;
    while (start < known) {
      int end = table.endOfValue(feature, start);
      int onlyClass = onlyClass(table, feature, start, end);
      if (start > 0 && (onlyClass == MIXED || onlyClass != classBefore)) {
        for (int label = 0; label < whole.length; label++) {
          right[label] = whole[label] - left[label];
        }
        double gain = plainGain.gain(sides, 0);
        if (gain > bestGain) {
          bestGain = gain;
          best =
              new Candidate(
                  table.value(feature, start - 1),
                  best.codes,
                  new double[][] {left.clone(), right.clone()});
        }
      }
      table.addWeights(feature, start, end, left);
      classBefore = onlyClass;
      start = end;
    }
    return best;
  }

  private static int onlyClass(WeightedTable table, int feature, int start, int end) {
    int first = table.rows.label(table.row(feature, start));
    for (int place = start + 1; place < end; place++) {
      if (table.rows.label(table.row(feature, place)) != first) {
        return MIXED;
      }
    }
    return first;
  }
}
