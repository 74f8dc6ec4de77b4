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
/// @param averaged whether the trees are averaged; each leaf then takes the intercept, so that it
///   holds for any number of rounds
record Folding(Optional<Calibrator> calibrator, boolean averaged) {
  /// Stages take sums, so a random forest that has them is not averaged.
  static Folding of(Optional<Calibrator> calibrator, boolean bagged) {
    return new Folding(
        calibrator, bagged && calibrator.filter(fit -> fit.stages().isEmpty()).isPresent());
  }

  Objective objective(Objective trained) {
    return calibrator
        .map(
            fit ->
                new Objective(trained.name(), trained.decision(), fit.link())
                    .withClasses(trained.classes(), trained.threshold())
                    .withAggregate(averaged ? Aggregate.AVERAGE : Aggregate.SUM))
        .orElse(trained);
  }

  List<Double> baseMargins(List<Double> trained, Precision sums) {
    if (calibrator.isEmpty() || averaged) {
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
    double intercept = averaged ? calibrator.get().intercepts()[output] : 0;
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
