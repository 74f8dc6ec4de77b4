package dev.cordwood.data.verify;

import java.util.List;

/// What hypotheses are drawn from.
///
/// @param scenario all causes that have been found so far
/// @param unexplained the rows that still differ in it; there is at least one
/// @param allRows those, and the rows that agree
record Evidence(
    Subject subject, Scenario scenario, List<SampledRow> unexplained, List<SampledRow> allRows) {

  int[] numericFeatures() {
    return subject.numericFeatures(unexplained.getFirst());
  }

  /// The results of the unexplained rows, or none if they cannot be scored.
  List<double[]> results() {
    return subject.rescorer().score(scenario, unexplained);
  }
}
