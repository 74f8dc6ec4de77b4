package dev.cordwood.trainer.stream;

/// A streaming learner that can say how well its settings suit the data.
public interface DiagnosticLearner extends StreamingLearner {
  /// Signals for tuning a learner while it runs.
  ///
  /// @param residualAlignment the recent correlation of each row's gradient with the one before,
  ///   from -1 to 1; well above 0, the learner lags behind the stream
  /// @param penaltyShare the share of the leaves' values that the L2 penalty takes away, by weight
  /// @param depthSufficiency the share of the weight in leaves that may still split
  /// @param effectiveParameters the number of leaves, each counted by the share that it keeps
  /// @param uncertainty the recent root mean square of the gradient, which for the squared loss is
  ///   the error
  record Diagnostics(
      double residualAlignment,
      double penaltyShare,
      double depthSufficiency,
      double effectiveParameters,
      double uncertainty) {}

  /// The signals as of now.
  Diagnostics diagnostics();
}
