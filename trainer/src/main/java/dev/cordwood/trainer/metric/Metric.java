package dev.cordwood.trainer.metric;

import java.io.Serializable;

/// A measure of predictions, as an aggregate over a small state. The metric itself is immutable; a
/// state is changed in place, by one thread at a time.
///
/// @param <S> the state, which can be sent to another machine
public interface Metric<S extends Serializable> extends Serializable {
  /// A short name for reports, with any setting, so that two metrics of one name are the same.
  String name();

  /// Whether a higher value means better predictions.
  boolean higherIsBetter();

  /// Whether an observation is a whole query, with a prediction and a target for each of its rows,
  /// rather than one row.
  default boolean observesGroups() {
    return false;
  }

  /// The state of no observations.
  S create();

  /// Takes in one observation. A row has its predictions, after the link function, and its targets.
  /// The arrays must be neither changed nor kept.
  void accumulate(S state, double[] predictions, double[] targets, double weight);

  /// Takes back an observation that was accumulated, as a sliding window needs.
  ///
  /// @throws UnsupportedOperationException if the metric cannot
  default void retract(S state, double[] predictions, double[] targets, double weight) {
    throw new UnsupportedOperationException("the " + name() + " metric cannot retract");
  }

  /// Adds all that `other` has seen to `state`, and leaves `other` as it is.
  void merge(S state, S other);

  /// The value so far, or NaN when there is none yet. The state stays usable.
  double finish(S state);
}
