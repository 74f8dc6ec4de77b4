package dev.cordwood.trainer.tuning;

import dev.cordwood.kernels.train.Draws;
import dev.cordwood.trainer.data.Shuffles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Proposes points of the unit cube, by the tree-structured Parzen estimator (TPE; Bergstra and
/// others, 2011) in its multivariate form.
///
/// It fits one kernel density to the best quarter of the points so far and another to the rest,
/// draws candidates from the first, and prefers those where the first is highest against the
/// second. Until there are points to learn from, it takes the centre and then a Latin hypercube.
///
/// It keeps no state. A proposal follows from the seed and the points so far, which is why a search
/// that is resumed goes on as if it had never stopped.
record ParzenSampler(int dimensions, long seed) {
  /// The stream of draws, beside those of training.
  private static final int DRAWS = -1;

  private static final int HYPERCUBE_POINTS = 6;
  private static final int CANDIDATES = 32;
  private static final int SPARE_POINTS = 1000;
  private static final double GOOD_SHARE = 0.25;
  private static final double BANDWIDTH = 0.2;

  /// Points for the next trial, the most promising first, in case some have been tried already.
  /// `ranked` has the points so far, the best first, and at least one.
  Stream<double[]> propose(List<double[]> ranked) {
    long key = Draws.bits(Draws.bits(seed, DRAWS), ranked.size());
    Stream<double[]> spare =
        IntStream.range(0, SPARE_POINTS).mapToObj(i -> uniform(Draws.bits(key, CANDIDATES + i)));
    int started = ranked.size() - 1;
    return Stream.concat(
        started <= HYPERCUBE_POINTS ? Stream.of(start(started)) : candidates(ranked, key), spare);
  }

  private double[] start(int number) {
    double[] point = new double[dimensions];
    long key = Draws.bits(Draws.bits(seed, DRAWS), 0);
    Arrays.setAll(
        point,
        axis ->
            number == 0
                ? 0.5
                : (Shuffles.of(HYPERCUBE_POINTS, Draws.bits(key, axis))[number - 1] + 0.5)
                    / HYPERCUBE_POINTS);
    return point;
  }

  private Stream<double[]> candidates(List<double[]> ranked, long key) {
    int goodCount = (int) Math.ceil(GOOD_SHARE * ranked.size());
    List<double[]> good = ranked.subList(0, goodCount);
    List<double[]> rest = ranked.subList(goodCount, ranked.size());
    List<double[]> candidates = new ArrayList<>();
    for (int i = 0; i < CANDIDATES; i++) {
      candidates.add(draw(good, Draws.bits(key, i)));
    }
    double[] ratios =
        candidates.stream()
            .mapToDouble(point -> density(good, point) / density(rest, point))
            .toArray();
    return IntStream.range(0, CANDIDATES)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -ratios[i]))
        .map(candidates::get);
  }

  /// From a kernel at one of the centres, or from the uniform prior, which counts as one more.
  private double[] draw(List<double[]> centres, long key) {
    int chosen = (int) (Draws.unit(key, dimensions) * (centres.size() + 1));
    if (chosen == centres.size()) {
      return uniform(key);
    }
    double[] point = centres.get(chosen).clone();
    for (int axis = 0; axis < dimensions; axis++) {
      double moved = Math.abs(point[axis] + bandwidth(centres) * normal(Draws.bits(key, axis)));
      point[axis] = Math.clamp(moved > 1 ? 2 - moved : moved, 0, 1);
    }
    return point;
  }

  /// Each kernel is reflected at the faces of the cube, so that it loses no mass there.
  private double density(List<double[]> centres, double[] point) {
    double width = bandwidth(centres);
    double sum = 1;
    for (double[] centre : centres) {
      double product = 1;
      for (int axis = 0; axis < dimensions; axis++) {
        product *=
            bell(point[axis] - centre[axis], width)
                + bell(point[axis] + centre[axis], width)
                + bell(2 - point[axis] - centre[axis], width);
      }
      sum += product;
    }
    return sum / (centres.size() + 1);
  }

  /// Scott's rule.
  private double bandwidth(List<double[]> centres) {
    return BANDWIDTH * StrictMath.pow(centres.size(), -1.0 / (dimensions + 4));
  }

  private double[] uniform(long key) {
    return IntStream.range(0, dimensions).mapToDouble(axis -> Draws.unit(key, axis)).toArray();
  }

  private static double bell(double distance, double width) {
    double z = distance / width;
    return StrictMath.exp(-z * z / 2) / (width * Math.sqrt(2 * Math.PI));
  }

  /// By the Box-Muller transform.
  private static double normal(long key) {
    return Math.sqrt(-2 * StrictMath.log(1 - Draws.unit(key, 0)))
        * StrictMath.cos(2 * Math.PI * Draws.unit(key, 1));
  }
}
