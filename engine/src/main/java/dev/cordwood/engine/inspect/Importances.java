package dev.cordwood.engine.inspect;

import dev.cordwood.engine.Importance;
import dev.cordwood.engine.model.Model;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Section;
import java.util.List;
import java.util.Optional;

/// Totals a statistic of the splits for each feature.
public final class Importances {
  private Importances() {}

  /// Empty when the model lacks the statistic. The share of a counter or a derived value is divided
  /// evenly among the features that it is made from.
  public static Optional<double[]> of(Model model, Importance kind) {
    PackedForest forest = model.packed();
    double[] byTested = new double[forest.count(Section.FEATURE_COLUMNS)];
    for (int node = 0; node < forest.count(Section.NODES); node++) {
      int tag = PackedNode.tag(forest.nodes(), node);
      if (!PackedNode.has(tag, PackedNode.LEAF | PackedNode.CONTINUATION)) {
        double amount =
            switch (kind) {
              case GAIN -> forest.gain(node);
              case COVER -> forest.cover(node);
              case COUNT -> 1;
            };
        if (Double.isNaN(amount)) {
          return Optional.empty();
        }
        byTested[PackedNode.feature(tag)] += amount;
      }
    }
    double[] totals = new double[model.metadata().features().count()];
    for (int tested = 0; tested < byTested.length; tested++) {
      List<Integer> sources = model.sources(forest.inputColumn(tested));
      for (int column : sources) {
        totals[column] += byTested[tested] / sources.size();
      }
    }
    return Optional.of(totals);
  }
}
