package dev.cordwood.trainer.boost;

import dev.cordwood.engine.labels.StoredLabels;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.data.Labels;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/// What each training row's weight is multiplied by, according to its class.
///
/// @param balanced whether every class gets the same total weight
/// @param byName further factors, for classes by name, or by number if they have no names
public record ClassWeighting(boolean balanced, Map<String, Double> byName) {
  public boolean isEven() {
    return !balanced && byName.isEmpty();
  }

  /// The labels with their new weights. `names` may be empty.
  ///
  /// @throws DataException if a target is a probability, or a name is no class
  public Labels apply(Labels labels, int classCount, List<String> names) {
    if (isEven()) {
      return labels;
    }
    double[] totals = new double[classCount];
    for (int row = 0; row < labels.rowCount(); row++) {
      float target = labels.targets()[row];
      if (target != (int) target) {
        throw new DataException(
            "class weights need classes, and the target of row " + (row + 1) + " is " + target);
      }
      totals[(int) target] += labels.weight(row);
    }
    double[] factors = factors(totals, names);
    float[] weights = new float[labels.rowCount()];
    for (int row = 0; row < weights.length; row++) {
      weights[row] = (float) (labels.weight(row) * factors[(int) labels.targets()[row]]);
    }
    return labels.withWeights(weights);
  }

  private double[] factors(double[] totals, List<String> names) {
    double even = Arrays.stream(totals).filter(total -> total > 0).average().orElseThrow();
    double[] factors =
        Arrays.stream(totals).map(total -> balanced && total > 0 ? even / total : 1).toArray();
    List<String> known =
        names.isEmpty()
            ? IntStream.range(0, totals.length).mapToObj(Integer::toString).toList()
            : names;
    // As in a table, `True` and `1.0` are the class `1`.
    StoredLabels classes = StoredLabels.trimming(known);
    byName.forEach(
        (name, factor) -> {
          int place = classes.indexOf(name);
          if (place < 0) {
            throw new DataException(
                "there is no class '%s' to weigh; the classes are %s%s"
                    .formatted(
                        name,
                        String.join(", ", known.subList(0, Math.min(20, known.size()))),
                        known.size() > 20 ? " and more" : ""));
          }
          factors[place] *= factor;
        });
    return factors;
  }
}
