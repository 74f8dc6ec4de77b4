package dev.cordwood.bench.engines;

/// What an engine is asked to do with some rows.
public enum Call {
  PREDICT,
  SHAP,
  INTERACTIONS,

  // Cordwood's other ways to predict.
  /// One call, shared by a scorer's two threads.
  TWO_THREADS,
  /// Two callers with half the rows each, who show what the machine's second core gives.
  TWO_CALLERS,
  /// In place, from a direct Agrona buffer.
  AGRONA,
  /// In place, from a file that Chronicle has mapped.
  CHRONICLE;

  public boolean explains() {
    return this == SHAP || this == INTERACTIONS;
  }

  public boolean usesTwoCores() {
    return this == TWO_THREADS || this == TWO_CALLERS;
  }
}
