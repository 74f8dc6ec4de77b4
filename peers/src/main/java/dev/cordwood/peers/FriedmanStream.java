package dev.cordwood.peers;

import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;

/// Friedman's first regression problem: a curved function of five of ten uniform features, plus
/// noise with a deviation of 1, which is the least possible RMSE.
///
/// @param drifts whether the other five features take over halfway
public record FriedmanStream(int length, boolean drifts) {
  public static final int WIDTH = 10;

  /// The prequential RMSE of a learner that predicts a row, and then learns it with its target.
  public double rmseOf(ToDoubleBiFunction<double[], Double> testThenTrain) {
    SplittableRandom random = new SplittableRandom(23);
    double squares = 0;
    for (int number = 0; number < length; number++) {
      double[] row = random.doubles(WIDTH).toArray();
      int first = drifts && number >= length / 2 ? 5 : 0;
      double target =
          10 * Math.sin(Math.PI * row[first] * row[first + 1])
              + 20 * Math.pow(row[first + 2] - 0.5, 2)
              + 10 * row[first + 3]
              + 5 * row[first + 4]
              + random.nextGaussian();
      squares += Math.pow(testThenTrain.applyAsDouble(row, target) - target, 2);
    }
    return Math.sqrt(squares / length);
  }
}
