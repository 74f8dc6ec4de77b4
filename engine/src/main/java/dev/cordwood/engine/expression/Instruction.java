package dev.cordwood.engine.expression;

import dev.cordwood.kernels.layout.Precision;
import java.util.Arrays;

/// One [Expression] of a [Routine], on registers. Its target is none of its sources.
final class Instruction {
  private final Operation operation;
  private final boolean rounds;
  private final double[] parameters;
  private final int keyCount;
  private final int target;
  private final int[] sources;

  Instruction(Expression expression, int target, int[] sources) {
    this.operation = expression.operation();
    this.rounds = expression.precision() == Precision.FLOAT32;
    this.parameters = expression.parameters;
    this.keyCount = expression.keyCount();
    this.target = target;
    this.sources = sources;
  }

  void run(double[] cells, int count) {
    int out = target * count;
    switch (operation) {
      case CONSTANT -> Arrays.fill(cells, out, out + count, round(parameters[0]));
      case SELECT -> select(cells, out, count);
      case DOT -> dot(cells, out, count);
      case LOOKUP, BUCKET, NEAREST -> search(cells, out, count);
      case ARGMAX, PICK, POSITION, RANK -> {
        for (int row = 0; row < count; row++) {
          cells[out + row] = round(acrossOperands(cells, row, count));
        }
      }
      default -> {
        int x = sources[0] * count;
        int y = sources[sources.length - 1] * count;
        for (int row = 0; row < count; row++) {
          cells[out + row] = round(operation.apply(cells[x + row], cells[y + row]));
        }
      }
    }
  }

  private double round(double value) {
    return rounds ? (float) value : value;
  }

  private void select(double[] cells, int out, int count) {
    int tests = sources[0] * count;
    int ifTrue = sources[1] * count;
    int ifFalse = sources[2] * count;
    for (int row = 0; row < count; row++) {
      double test = cells[tests + row];
      double chosen = cells[(test != 0 ? ifTrue : ifFalse) + row];
      cells[out + row] = Double.isNaN(test) ? test : round(chosen);
    }
  }

  /// The product of two float32 values is exact in float64, so this rounds as a fused multiply-add.
  private void dot(double[] cells, int out, int count) {
    Arrays.fill(cells, out, out + count, 0);
    for (int term = 0; term < sources.length; term++) {
      int x = sources[term] * count;
      double weight = parameters[term];
      for (int row = 0; row < count; row++) {
        cells[out + row] = round(cells[out + row] + weight * cells[x + row]);
      }
    }
  }

  private void search(double[] cells, int out, int count) {
    int in = sources[0] * count;
    for (int row = 0; row < count; row++) {
      double x = cells[in + row];
      cells[out + row] = Double.isNaN(x) ? x : round(found(x, keysUpTo(x)));
    }
  }

  private int keysUpTo(double x) {
    int low = 0;
    int high = keyCount;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (parameters[middle] <= x) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private double found(double x, int keysUpTo) {
    if (operation == Operation.BUCKET) {
      return parameters[keyCount + keysUpTo];
    }
    if (operation == Operation.LOOKUP) {
      boolean listed = keysUpTo > 0 && parameters[keysUpTo - 1] == x;
      return parameters[keyCount + (listed ? keysUpTo - 1 : keyCount)];
    }
    // Rounding can make several distances equal, and then the first wins.
    int nearest = Math.min(keysUpTo, keyCount - 1);
    while (nearest > 0 && distance(x, nearest - 1) <= distance(x, nearest)) {
      nearest--;
    }
    return nearest;
  }

  private double distance(double x, int key) {
    return Math.abs(round(x - parameters[key]));
  }

  private double acrossOperands(double[] cells, int row, int count) {
    double first = cells[sources[0] * count + row];
    return switch (operation) {
      case ARGMAX -> argmax(cells, row, count);
      case RANK -> rank(cells, row, count);
      case POSITION -> position(first, cells, row, count);
      default ->
          first >= 0 && first < sources.length - 1
              ? cells[sources[(int) first + 1] * count + row]
              : Double.NaN;
    };
  }

  private int argmax(double[] cells, int row, int count) {
    int best = 0;
    for (int i = 1; i < sources.length; i++) {
      best = cells[sources[i] * count + row] > cells[sources[best] * count + row] ? i : best;
    }
    return best;
  }

  private int rank(double[] cells, int row, int count) {
    int own = (int) parameters[0];
    double value = cells[sources[own] * count + row];
    int before = 0;
    for (int i = 0; i < sources.length; i++) {
      double other = cells[sources[i] * count + row];
      before += other < value || (other == value && i < own) ? 1 : 0;
    }
    return before;
  }

  private double position(double wanted, double[] cells, int row, int count) {
    for (int i = 1; i < sources.length; i++) {
      if (cells[sources[i] * count + row] == wanted) {
        return i - 1;
      }
    }
    return Double.NaN;
  }
}
