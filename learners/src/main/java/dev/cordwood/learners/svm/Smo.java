package dev.cordwood.learners.svm;

import dev.cordwood.kernels.dense.Dense;
import dev.cordwood.learners.fitting.Shuffle;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/// Sequential minimal optimisation of the dual of a linear SVM with a bias.
///
/// Each row has a multiplier `β = yα`, between 0 and `yC`. A step adds to one what it takes from
/// another, so `Σβ = 0` always holds. The weights `w = Σβφ` are kept instead of a kernel matrix, so
/// a step costs the same however many rows there are.
///
/// With the residuals `r = y - w·φ`, the KKT conditions say that no row whose multiplier can rise
/// has a higher residual than one whose multiplier can fall. The bias lies between the two groups.
final class Smo {
  /// A sweep may visit each row this often on average, before all are checked again.
  private static final int VISITS_PER_ROW = 50;

  /// Few rows get as many visits as this number of rows would.
  private static final int MIN_BUDGET_ROWS = 1000;

  final double[] multipliers;
  final double[] weights;

  private final double[] rows;
  private final int width;
  private final boolean[] positive;
  private final double[] costs;
  private final RandomGenerator random;
  private final double[] residuals;
  private final double[] difference;
  private final double[] subtrahend;
  private final int[] risers;
  private final int[] fallers;

  /// The rows that may still break the conditions come first.
  private final int[] active;

  private int activeCount;
  private int worstRiser;
  private int worstFaller;
  private double highest;
  private double lowest;
  private double bias;

  /// `rows` is row-major, and `costs` has each row's `C`.
  Smo(double[] rows, boolean[] positive, double[] costs, RandomGenerator random) {
    int rowCount = positive.length;
    this.rows = rows;
    this.width = rows.length / rowCount;
    this.positive = positive;
    this.costs = costs;
    this.random = random;
    this.multipliers = new double[rowCount];
    this.weights = new double[width];
    this.residuals = new double[rowCount];
    this.difference = new double[width];
    this.subtrahend = new double[width];
    this.risers = new int[rowCount];
    this.fallers = new int[rowCount];
    this.active = new int[rowCount];
  }

  /// Sweeps until all rows meet the conditions within `tolerance`, and returns the number of
  /// sweeps.
  int solve(double tolerance, int maxSweeps) {
    int sweeps = 0;
    for (measureAll(); violation() > tolerance && sweeps < maxSweeps; measureAll()) {
      sweep(tolerance);
      sweeps++;
    }
    return sweeps;
  }

  /// How far the worst pair of rows is from the conditions.
  double violation() {
    return Math.max(0, highest - lowest);
  }

  double bias() {
    return bias;
  }

  /// Works on ever fewer rows, until those meet the conditions.
  private void sweep(double tolerance) {
    long visitsLeft = (long) VISITS_PER_ROW * Math.max(active.length, MIN_BUDGET_ROWS);
    while (violation() > tolerance && visitsLeft > 0) {
      setAsideSettledRows();
      stepPairs();
      measureActive();
      visitsLeft -= activeCount;
    }
  }

  private void measureAll() {
    Arrays.setAll(active, row -> row);
    activeCount = active.length;
    measureActive();
  }

  private void measureActive() {
    highest = Double.NEGATIVE_INFINITY;
    lowest = Double.POSITIVE_INFINITY;
    double freeSum = 0;
    int freeCount = 0;
    for (int i = 0; i < activeCount; i++) {
      int row = active[i];
      double residual = label(row) - Dense.dot(weights, 0, rows, row * width, width);
      residuals[row] = residual;
      boolean canRise = roomAbove(row) > 0;
      boolean canFall = roomBelow(row) > 0;
      if (canRise && residual > highest) {
        highest = residual;
        worstRiser = row;
      }
      if (canFall && residual < lowest) {
        lowest = residual;
        worstFaller = row;
      }
      if (canRise && canFall) {
        freeSum += residual;
        freeCount++;
      }
    }
    bias = freeCount > 0 ? freeSum / freeCount : middle();
  }

  /// One of the ends is infinite when all rows are on one side.
  private double middle() {
    return Double.isInfinite(highest)
        ? lowest
        : Double.isInfinite(lowest) ? highest : (highest + lowest) / 2;
  }

  /// Those are the rows at a bound that are in no violating pair.
  private void setAsideSettledRows() {
    int kept = 0;
    for (int i = 0; i < activeCount; i++) {
      int row = active[i];
      if ((roomAbove(row) > 0 && residuals[row] >= lowest)
          || (roomBelow(row) > 0 && residuals[row] <= highest)) {
        active[kept++] = row;
      }
    }
    activeCount = kept;
  }

  /// The worst pair goes first, which is what guarantees convergence. Then each row that wants to
  /// rise meets a random one that wants to fall.
  private void stepPairs() {
    int riserCount = 0;
    int fallerCount = 0;
    for (int i = 0; i < activeCount; i++) {
      int row = active[i];
      if (residuals[row] > bias && roomAbove(row) > 0) {
        risers[riserCount++] = row;
      } else if (residuals[row] < bias && roomBelow(row) > 0) {
        fallers[fallerCount++] = row;
      }
    }
    step(worstRiser, worstFaller);
    if (riserCount > 0 && fallerCount > 0) {
      Shuffle.toFront(risers, riserCount, riserCount, random);
      Shuffle.toFront(fallers, fallerCount, fallerCount, random);
      for (int pair = 0; pair < Math.max(riserCount, fallerCount); pair++) {
        step(risers[pair % riserCount], fallers[pair % fallerCount]);
      }
    }
  }

  /// Moves two multipliers to their joint optimum, which may by now lie in the other direction.
  private void step(int first, int second) {
    // The JIT vectorises a loop only when all its arrays have the same index.
    System.arraycopy(rows, first * width, difference, 0, width);
    System.arraycopy(rows, second * width, subtrahend, 0, width);
    for (int i = 0; i < difference.length; i++) {
      difference[i] -= subtrahend[i];
    }
    double slope = label(first) - label(second) - Dense.dot(weights, 0, difference, 0, width);
    int riser = slope > 0 ? first : second;
    int faller = slope > 0 ? second : first;
    double room = Math.min(roomAbove(riser), roomBelow(faller));
    if (room == 0 || slope == 0) {
      return;
    }
    // Equal rows have no curvature, so their quotient is infinite and they take all the room.
    double amount =
        Math.min(room, Math.abs(slope) / Dense.dot(difference, 0, difference, 0, width));
    // A sum could miss its bound by a rounding error, and leave the row looking free.
    multipliers[riser] = amount == roomAbove(riser) ? upper(riser) : multipliers[riser] + amount;
    multipliers[faller] =
        amount == roomBelow(faller) ? lower(faller) : multipliers[faller] - amount;
    double change = Math.copySign(amount, slope);
    for (int i = 0; i < weights.length; i++) {
      weights[i] += change * difference[i];
    }
  }

  private int label(int row) {
    return positive[row] ? 1 : -1;
  }

  private double upper(int row) {
    return positive[row] ? costs[row] : 0;
  }

  private double lower(int row) {
    return positive[row] ? 0 : -costs[row];
  }

  private double roomAbove(int row) {
    return upper(row) - multipliers[row];
  }

  private double roomBelow(int row) {
    return multipliers[row] - lower(row);
  }
}
