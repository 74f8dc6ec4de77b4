package dev.cordwood.trainer.boost;

import dev.cordwood.kernels.train.Draws;
import dev.cordwood.kernels.train.RowSample;
import java.util.stream.DoubleStream;

/// How often each row is in one round's bag. The count is a Poisson draw, which is what sampling
/// with replacement comes to in a large set, and which each row can make on its own.
final class Bootstrap {
  private static final double NEGLIGIBLE = 1e-15;

  private final long key;

  /// The chance of a count above 0, above 1, and so on.
  private final double[] tails;

  Bootstrap(long key, double meanCount) {
    this.key = key;
    DoubleStream.Builder chances = DoubleStream.builder();
    double exactly = StrictMath.exp(-meanCount);
    double above = 1 - exactly;
    for (int count = 1; exactly > NEGLIGIBLE; count++) {
      chances.add(above);
      exactly *= meanCount / count;
      above -= exactly;
    }
    this.tails = chances.build().toArray();
  }

  /// The rows whose [#count] is above 0. A back end makes the same draw for each row.
  RowSample sample() {
    return new RowSample(key, 0, tails[0]);
  }

  int count(int row) {
    double draw = Draws.unit(key, row);
    int count = 0;
    while (count < tails.length && draw < tails[count]) {
      count++;
    }
    return count;
  }
}
