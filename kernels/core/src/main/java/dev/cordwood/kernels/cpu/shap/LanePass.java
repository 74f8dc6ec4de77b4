package dev.cordwood.kernels.cpu.shap;

import static dev.cordwood.kernels.cpu.shap.Quadrature.MAX_POINTS;
import static dev.cordwood.kernels.cpu.shap.Questions.ALWAYS;
import static jdk.incubator.vector.VectorOperators.GT;

import dev.cordwood.kernels.cpu.Species;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/// The vector [BlockPass], with a row in each lane. It goes through a chunk once for each point, so
/// a node's cell needs only one slot: a number for each row, padded to whole vectors.
final class LanePass implements BlockPass {
  /// For each row of each cell.
  static final int BYTES_PER_NUMBER = (1 + MAX_POINTS) * Double.BYTES;

  private static final VectorSpecies<Double> DOUBLES = Species.BYTES.withLanes(double.class);

  /// Other kernels may use doubles of another width, and share type profiles with these.
  private static final Class<? extends DoubleVector> EXACT =
      DOUBLES.vectorType().asSubclass(DoubleVector.class);

  static final int LANES = DOUBLES.length();

  private static final double[] FLAGS = Questions.everyPattern(LANES);
  private static final long[] NO_ANSWERS = {};

  private final double[] cells;

  /// The players' cells, by slot.
  private final double[][] credits;

  private long[] answers = NO_ANSWERS;
  private int point;

  /// The length of a cell.
  private int stride;

  /// It needs the number of cells times [#padded] numbers.
  LanePass(int numberCount) {
    cells = new double[numberCount];
    credits = new double[MAX_POINTS][numberCount];
  }

  static int padded(int rowCount) {
    return Math.ceilDiv(rowCount, LANES) * LANES;
  }

  @Override
  public void start(long[] answers, int rowCount, int playerCount) {
    this.answers = answers;
    this.stride = padded(rowCount);
    for (double[] slot : credits) {
      Arrays.fill(slot, 0, playerCount * stride, 0);
    }
  }

  @Override
  public double value(int player, int row) {
    int at = player * stride + row;
    return credits[0][at] + credits[1][at] + credits[2][at] + credits[3][at];
  }

  @Override
  public void run(TreeChunk chunk, Quadrature rule, int nth) {
    for (point = 0; point < rule.count; point++) {
      traverse(chunk, rule, nth);
    }
  }

  @Override
  public void release() {
    answers = NO_ANSWERS;
  }

  @Override
  public void descend(TreeChunk chunk, Quadrature rule) {
    int end = chunk.firstCell() * stride;
    Arrays.fill(cells, end - chunk.rootCount() * stride, end, rule.weights[point]);
    descendForks(chunk, rule, point, answers, cells, stride);
  }

  @Override
  public void ascend(TreeChunk chunk, Quadrature rule, int nth) {
    fillLeaves(chunk.leafCells(), chunk.leafValues()[nth], cells, stride);
    ascendTwigs(
        chunk.twigs(),
        chunk.twigValues()[nth],
        rule,
        point,
        answers,
        cells,
        credits[point],
        stride);
    ascendForks(chunk, rule, point, answers, cells, credits[point], stride);
  }

  private static void descendForks(
      TreeChunk chunk, Quadrature rule, int point, long[] answers, double[] cells, int stride) {
    TreeChunk.Splits forks = chunk.forks();
    double[] fractions = chunk.fractions();
    double t = rule.points[point];
    for (int i = 0; i < forks.count(); i++) {
      int own = forks.cell(i) * stride;
      int left = (chunk.firstCell() + 2 * i) * stride;
      long rights = answers[forks.question(i)];
      int guard = forks.guard(i);
      DoubleVector toLeft = DoubleVector.broadcast(DOUBLES, fractions[2 * i]);
      DoubleVector toRight = DoubleVector.broadcast(DOUBLES, fractions[2 * i + 1]);
      DoubleVector ifPassed =
          DoubleVector.broadcast(
              DOUBLES, guard == ALWAYS ? t : rule.chance(point, forks.shares()[i]));
      for (int row = 0; row < stride; row += LANES) {
        DoubleVector product = EXACT.cast(DoubleVector.fromArray(DOUBLES, cells, own + row));
        DoubleVector chance = ifPassed;
        if (guard != ALWAYS) {
          chance =
              EXACT
                  .cast(DoubleVector.fromArray(DOUBLES, FLAGS, flagsAt(answers[guard], row)))
                  .mul(ifPassed);
        }
        DoubleVector known = product.mul(chance);
        DoubleVector unknown = product.sub(known);
        DoubleVector knownRight =
            known.mul(DoubleVector.fromArray(DOUBLES, FLAGS, flagsAt(rights, row)));
        unknown.mul(toLeft).add(known.sub(knownRight)).intoArray(cells, left + row);
        unknown.mul(toRight).add(knownRight).intoArray(cells, left + stride + row);
      }
    }
  }

  private static void fillLeaves(int[] leafCells, float[] values, double[] cells, int stride) {
    for (int i = 0; i < leafCells.length; i++) {
      int own = leafCells[i] * stride;
      DoubleVector value = EXACT.cast(DoubleVector.broadcast(DOUBLES, (double) values[i]));
      for (int row = 0; row < stride; row += LANES) {
        value.intoArray(cells, own + row);
      }
    }
  }

  private static void ascendTwigs(
      TreeChunk.Splits twigs,
      double[] values,
      Quadrature rule,
      int point,
      long[] answers,
      double[] cells,
      double[] credits,
      int stride) {
    double t = rule.points[point];
    DoubleVector zero = DoubleVector.zero(DOUBLES);
    DoubleVector one = EXACT.cast(DoubleVector.broadcast(DOUBLES, 1.0));
    DoubleVector scale = DoubleVector.broadcast(DOUBLES, rule.scales[point]);
    for (int i = 0; i < twigs.count(); i++) {
      int own = twigs.cell(i) * stride;
      int player = twigs.player(i) * stride;
      long rights = answers[twigs.question(i)];
      int guard = twigs.guard(i);
      DoubleVector leftGain = EXACT.cast(DoubleVector.broadcast(DOUBLES, values[3 * i]));
      DoubleVector rightGain = DoubleVector.broadcast(DOUBLES, values[3 * i + 1]);
      DoubleVector mean = DoubleVector.broadcast(DOUBLES, values[3 * i + 2]);
      DoubleVector ifPassed =
          DoubleVector.broadcast(
              DOUBLES, guard == ALWAYS ? t : rule.chance(point, twigs.shares()[i]));
      for (int row = 0; row < stride; row += LANES) {
        DoubleVector product = EXACT.cast(DoubleVector.fromArray(DOUBLES, cells, own + row));
        DoubleVector credit = EXACT.cast(DoubleVector.fromArray(DOUBLES, credits, player + row));
        DoubleVector chance = ifPassed;
        if (guard != ALWAYS) {
          chance =
              EXACT
                  .cast(DoubleVector.fromArray(DOUBLES, FLAGS, flagsAt(answers[guard], row)))
                  .mul(ifPassed);
          product = one.sub(chance).mul(chance).mul(scale).mul(product);
        }
        DoubleVector goesRight =
            EXACT.cast(DoubleVector.fromArray(DOUBLES, FLAGS, flagsAt(rights, row)));
        DoubleVector gain = leftGain.blend(rightGain, goesRight.compare(GT, zero));
        gain.mul(chance).add(mean).intoArray(cells, own + row);
        credit.add(gain.mul(product)).intoArray(credits, player + row);
      }
    }
  }

  private static void ascendForks(
      TreeChunk chunk,
      Quadrature rule,
      int point,
      long[] answers,
      double[] cells,
      double[] credits,
      int stride) {
    TreeChunk.Splits forks = chunk.forks();
    double[] fractions = chunk.fractions();
    double t = rule.points[point];
    DoubleVector zero = DoubleVector.zero(DOUBLES);
    DoubleVector one = EXACT.cast(DoubleVector.broadcast(DOUBLES, 1.0));
    DoubleVector scale = DoubleVector.broadcast(DOUBLES, rule.scales[point]);
    for (int i = forks.count() - 1; i >= 0; i--) {
      int own = forks.cell(i) * stride;
      int player = forks.player(i) * stride;
      int children = (chunk.firstCell() + 2 * i) * stride;
      long rights = answers[forks.question(i)];
      int guard = forks.guard(i);
      DoubleVector toLeft = DoubleVector.broadcast(DOUBLES, fractions[2 * i]);
      DoubleVector toRight = DoubleVector.broadcast(DOUBLES, fractions[2 * i + 1]);
      DoubleVector ifPassed =
          DoubleVector.broadcast(
              DOUBLES, guard == ALWAYS ? t : rule.chance(point, forks.shares()[i]));
      for (int row = 0; row < stride; row += LANES) {
        DoubleVector product = EXACT.cast(DoubleVector.fromArray(DOUBLES, cells, own + row));
        DoubleVector credit = EXACT.cast(DoubleVector.fromArray(DOUBLES, credits, player + row));
        DoubleVector left = EXACT.cast(DoubleVector.fromArray(DOUBLES, cells, children + row));
        DoubleVector right =
            EXACT.cast(DoubleVector.fromArray(DOUBLES, cells, children + stride + row));
        DoubleVector chance = ifPassed;
        if (guard != ALWAYS) {
          chance =
              EXACT
                  .cast(DoubleVector.fromArray(DOUBLES, FLAGS, flagsAt(answers[guard], row)))
                  .mul(ifPassed);
          product = one.sub(chance).mul(chance).mul(scale).mul(product);
        }
        DoubleVector goesRight =
            EXACT.cast(DoubleVector.fromArray(DOUBLES, FLAGS, flagsAt(rights, row)));
        DoubleVector mean = left.mul(toLeft).add(right.mul(toRight));
        DoubleVector gain = left.blend(right, goesRight.compare(GT, zero)).sub(mean);
        gain.mul(chance).add(mean).intoArray(cells, own + row);
        credit.add(gain.mul(product)).intoArray(credits, player + row);
      }
    }
  }

  /// Where [#FLAGS] has the answers of the vector that starts at this row.
  private static int flagsAt(long answers, int row) {
    return ((int) (answers >>> row) & ((1 << LANES) - 1)) * LANES;
  }
}
