package dev.cordwood.kernels.device.training;

/// The rows of a node, in no particular order: part of the list of row numbers that its depth has.
record RowRange(int depth, int start, int count) {
  RowRange left(int leftCount) {
    return new RowRange(depth + 1, start, leftCount);
  }

  RowRange right(int leftCount) {
    return new RowRange(depth + 1, start + leftCount, count - leftCount);
  }
}
