package dev.cordwood.trainer.boost;

import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.kernels.layout.Precision;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/// Folds the slopes and intercepts of a [Calibrator], if there is one, into a forest's leaves and
/// base margins.
///
/// @param bagged whether the trees are averaged; each leaf then takes the intercept, so that it
///   holds for any number of rounds
record Folding(Optional<Calibrator> calibrator, boolean bagged) {
  Objective objective(Objective trained) {
    return calibrator
        .map(
            fit ->
                new Objective(trained.name(), trained.decision(), fit.link())
                    .withClasses(trained.classes(), trained.threshold())
                    .withAggregate(
                        bagged && fit.stages().isEmpty() ? Aggregate.AVERAGE : Aggregate.SUM))
        .orElse(trained);
  }

  List<Double> baseMargins(List<Double> trained, Precision sums) {
    if (calibrator.isEmpty() || bagged) {
      return trained;
    }
    Calibrator fit = calibrator.get();
    return IntStream.range(0, trained.size())
        .mapToObj(i -> sums.round(fit.slopes()[i] * trained.get(i) + fit.intercepts()[i]))
        .toList();
  }

  /// For an earlier forest's trees, which only a calibration with one slope may have.
  double commonSlope() {
    return calibrator.map(fit -> fit.slopes()[0]).orElse(1.0);
  }

  IntFunction<Node> nodes(List<Node> trained, int output) {
    if (calibrator.isEmpty()) {
      return trained::get;
    }
    double slope = calibrator.get().slopes()[output];
    double intercept = bagged ? calibrator.get().intercepts()[output] : 0;
    return at -> {
      Node node = trained.get(at);
      return node.body() instanceof Node.Leaf leaf
          ? new Node(
              new Node.Leaf((float) (slope * leaf.value() + intercept)),
              node.sourceId(),
              node.cover(),
              node.gain())
          : node;
    };
  }
}
