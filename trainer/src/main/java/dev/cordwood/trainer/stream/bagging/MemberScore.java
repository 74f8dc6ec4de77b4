package dev.cordwood.trainer.stream.bagging;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.common.ErrorScale;
import dev.cordwood.trainer.stream.common.FadingMean;

/// How well a [ForestMember]'s learner has predicted rows before it learned them.
sealed interface MemberScore {
  /// Counts a prediction, and returns its error from 0 to 1, for the drift detectors.
  double add(double predicted, double target, double weight);

  /// What the learner's vote is in proportion to; 0 before its first prediction.
  double merit();

  /// Starts over, for a new learner.
  void clear();

  void write(StateWriter out);

  void read(StateReader in);

  /// For classes. The merit is the accuracy.
  final class Hits implements MemberScore {
    private double tested;
    private double right;

    @Override
    public double add(double predicted, double target, double weight) {
      tested += weight;
      right += predicted == target ? weight : 0;
      return predicted == target ? 0 : 1;
    }

    @Override
    public double merit() {
      return tested == 0 ? 0 : right / tested;
    }

    @Override
    public void clear() {
      tested = 0;
      right = 0;
    }

    @Override
    public void write(StateWriter out) {
      out.writeDouble(tested);
      out.writeDouble(right);
    }

    @Override
    public void read(StateReader in) {
      tested = in.readDouble();
      right = in.readDouble();
    }
  }

  /// For values. The merit is the inverse of the recent mean squared error.
  final class Errors implements MemberScore {
    private static final double KEEP = FadingMean.keepFor(200);

    /// Keeps the merit of a learner without errors finite.
    private static final double LEAST_SQUARE = 1e-200;

    private final FadingMean squares = new FadingMean();
    private final FadingMean weights = new FadingMean();
    private final ErrorScale scale = new ErrorScale();

    @Override
    public double add(double predicted, double target, double weight) {
      double error = target - predicted;
      squares.add(weight * error * error, KEEP);
      weights.add(weight, KEEP);
      return scale.add(error);
    }

    @Override
    public double merit() {
      return weights.mean() == 0 ? 0 : 1 / Math.max(LEAST_SQUARE, squares.mean() / weights.mean());
    }

    @Override
    public void clear() {
      squares.clear();
      weights.clear();
    }

    @Override
    public void write(StateWriter out) {
      squares.write(out);
      weights.write(out);
      scale.write(out);
    }

    @Override
    public void read(StateReader in) {
      squares.read(in);
      weights.read(in);
      scale.read(in);
    }
  }
}
