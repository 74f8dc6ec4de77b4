package dev.cordwood.kernels.cpu.shap;

import static dev.cordwood.kernels.cpu.shap.Quadrature.MAX_POINTS;
import static dev.cordwood.kernels.cpu.shap.Questions.ALWAYS;
import static jdk.incubator.vector.VectorOperators.GT;

import dev.cordwood.kernels.cpu.VectorSupport;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/// [PointLoops] with a point in each lane, from `point` on.
final class VectorPointLoops {
  private static final VectorSpecies<Double> POINTS =
      VectorSupport.bits() < 256 ? DoubleVector.SPECIES_128 : DoubleVector.SPECIES_256;

  /// Other kernels may use doubles of another width, and share type profiles with these.
  private static final Class<? extends DoubleVector> EXACT =
      POINTS.vectorType().asSubclass(DoubleVector.class);

  static final int LANES = POINTS.length();

  private VectorPointLoops() {}

  static void descendForks(
      TreeChunk chunk, Quadrature rule, int point, double[] answers, double[] cells) {
    TreeChunk.Splits forks = chunk.forks();
    double[] fractions = chunk.fractions();
    int slot = slot(point);
    int children = chunk.firstCell() * MAX_POINTS + slot;
    DoubleVector t = EXACT.cast(DoubleVector.fromArray(POINTS, rule.points, slot));
    DoubleVector rest = EXACT.cast(DoubleVector.fromArray(POINTS, rule.rests, slot));
    for (int i = 0; i < forks.count(); i++) {
      int own = forks.cell(i) * MAX_POINTS + slot;
      int guard = forks.guard(i);
      DoubleVector goesRight =
          EXACT.cast(DoubleVector.broadcast(POINTS, answers[forks.question(i)]));
      DoubleVector toLeft = DoubleVector.broadcast(POINTS, fractions[2 * i]);
      DoubleVector toRight = DoubleVector.broadcast(POINTS, fractions[2 * i + 1]);
      DoubleVector product = EXACT.cast(DoubleVector.fromArray(POINTS, cells, own));
      DoubleVector chance = t;
      if (guard != ALWAYS) {
        chance = t.div(rest.mul(forks.shares()[i]).add(t)).mul(answers[guard]);
      }
      DoubleVector known = product.mul(chance);
      DoubleVector unknown = product.sub(known);
      DoubleVector knownRight = known.mul(goesRight);
      int left = children + 2 * MAX_POINTS * i;
      unknown.mul(toLeft).add(known.sub(knownRight)).intoArray(cells, left);
      unknown.mul(toRight).add(knownRight).intoArray(cells, left + MAX_POINTS);
    }
  }

  static void fillLeaves(int[] leafCells, float[] values, int point, double[] cells) {
    for (int i = 0; i < leafCells.length; i++) {
      EXACT
          .cast(DoubleVector.broadcast(POINTS, (double) values[i]))
          .intoArray(cells, leafCells[i] * MAX_POINTS + slot(point));
    }
  }

  static void ascendTwigs(
      TreeChunk.Splits twigs,
      double[] values,
      Quadrature rule,
      int point,
      double[] answers,
      double[] cells) {
    int slot = slot(point);
    DoubleVector t = EXACT.cast(DoubleVector.fromArray(POINTS, rule.points, slot));
    DoubleVector rest = EXACT.cast(DoubleVector.fromArray(POINTS, rule.rests, slot));
    DoubleVector scale = DoubleVector.fromArray(POINTS, rule.scales, slot);
    DoubleVector zero = DoubleVector.zero(POINTS);
    DoubleVector one = EXACT.cast(DoubleVector.broadcast(POINTS, 1.0));
    for (int i = 0; i < twigs.count(); i++) {
      int own = twigs.cell(i) * MAX_POINTS + slot;
      int player = twigs.player(i) * MAX_POINTS + slot;
      int guard = twigs.guard(i);
      DoubleVector goesRight =
          EXACT.cast(DoubleVector.broadcast(POINTS, answers[twigs.question(i)]));
      DoubleVector leftGain = EXACT.cast(DoubleVector.broadcast(POINTS, values[3 * i]));
      DoubleVector rightGain = DoubleVector.broadcast(POINTS, values[3 * i + 1]);
      DoubleVector mean = DoubleVector.broadcast(POINTS, values[3 * i + 2]);
      DoubleVector gain = leftGain.blend(rightGain, goesRight.compare(GT, zero));
      DoubleVector product = EXACT.cast(DoubleVector.fromArray(POINTS, cells, own));
      DoubleVector credit = EXACT.cast(DoubleVector.fromArray(POINTS, cells, player));
      DoubleVector chance = t;
      if (guard != ALWAYS) {
        chance = t.div(rest.mul(twigs.shares()[i]).add(t)).mul(answers[guard]);
        product = one.sub(chance).mul(chance).mul(scale).mul(product);
      }
      gain.mul(chance).add(mean).intoArray(cells, own);
      credit.add(gain.mul(product)).intoArray(cells, player);
    }
  }

  static void ascendForks(
      TreeChunk chunk, Quadrature rule, int point, double[] answers, double[] cells) {
    TreeChunk.Splits forks = chunk.forks();
    double[] fractions = chunk.fractions();
    int slot = slot(point);
    int children = chunk.firstCell() * MAX_POINTS + slot;
    DoubleVector t = EXACT.cast(DoubleVector.fromArray(POINTS, rule.points, slot));
    DoubleVector rest = EXACT.cast(DoubleVector.fromArray(POINTS, rule.rests, slot));
    DoubleVector scale = DoubleVector.fromArray(POINTS, rule.scales, slot);
    DoubleVector zero = DoubleVector.zero(POINTS);
    DoubleVector one = EXACT.cast(DoubleVector.broadcast(POINTS, 1.0));
    for (int i = forks.count() - 1; i >= 0; i--) {
      int own = forks.cell(i) * MAX_POINTS + slot;
      int player = forks.player(i) * MAX_POINTS + slot;
      int guard = forks.guard(i);
      DoubleVector goesRight =
          EXACT.cast(DoubleVector.broadcast(POINTS, answers[forks.question(i)]));
      DoubleVector left =
          EXACT.cast(DoubleVector.fromArray(POINTS, cells, children + 2 * MAX_POINTS * i));
      DoubleVector right =
          EXACT.cast(
              DoubleVector.fromArray(POINTS, cells, children + 2 * MAX_POINTS * i + MAX_POINTS));
      DoubleVector mean = left.mul(fractions[2 * i]).add(right.mul(fractions[2 * i + 1]));
      DoubleVector gain = left.blend(right, goesRight.compare(GT, zero)).sub(mean);
      DoubleVector product = EXACT.cast(DoubleVector.fromArray(POINTS, cells, own));
      DoubleVector credit = EXACT.cast(DoubleVector.fromArray(POINTS, cells, player));
      DoubleVector chance = t;
      if (guard != ALWAYS) {
        chance = t.div(rest.mul(forks.shares()[i]).add(t)).mul(answers[guard]);
        product = one.sub(chance).mul(chance).mul(scale).mul(product);
      }
      gain.mul(chance).add(mean).intoArray(cells, own);
      credit.add(gain.mul(product)).intoArray(cells, player);
    }
  }

  /// Tells the compiler that it is 0 where one vector takes all points.
  private static int slot(int point) {
    return LANES == MAX_POINTS ? 0 : point;
  }
}
