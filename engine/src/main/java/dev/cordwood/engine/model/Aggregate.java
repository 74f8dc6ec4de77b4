package dev.cordwood.engine.model;

/// How the leaves that a row reaches become its margin.
public enum Aggregate {
  SUM,
  /// The sum; predictions divide it by the number of rounds.
  AVERAGE,
  /// The base margin plus the smallest leaf. A NaN leaf has no say.
  MIN,
  /// The base margin plus the largest leaf. A NaN leaf has no say.
  MAX;

  /// Takes one more leaf into account.
  public float combine(float soFar, float leaf) {
    if (adds()) {
      return soFar + leaf;
    }
    boolean better = this == MIN ? leaf < soFar : leaf > soFar;
    return better || Float.isNaN(soFar) ? leaf : soFar;
  }

  public boolean adds() {
    return this == SUM || this == AVERAGE;
  }
}
