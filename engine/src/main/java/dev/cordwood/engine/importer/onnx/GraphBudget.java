package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.model.Limits;

/// Bounds the memory and the time that evaluating a graph takes, before they are spent.
final class GraphBudget {
  /// Operators, and likewise constants, inputs and outputs.
  static final int MAX_NODES = 100_000;

  /// The inputs and outputs of all operators together.
  static final int MAX_CONNECTIONS = 500_000;

  static final int MAX_RANK = 8;
  static final int MAX_TENSOR_CELLS = 1_000_000;
  static final int MAX_CELLS = 3_000_000;
  static final int MAX_WORK = 20_000_000;

  private long cells;
  private long work;

  /// Allows for a new tensor or table, and returns its size.
  int keep(long cellCount) {
    Limits.check(cellCount, MAX_TENSOR_CELLS, "cells in one tensor");
    cells += cellCount;
    Limits.check(cells, MAX_CELLS, "or more cells in its tensors");
    return (int) cellCount;
  }

  /// Allows for reading this many operands.
  void spend(long operands) {
    work += operands;
    Limits.check(work, MAX_WORK, "or more operands to evaluate");
  }
}
