package dev.cordwood.kernels.cpu;

import java.util.List;

/// What turns input values into the byte columns that the kernels compare. Columns are numbered in
/// the order of these lists, the numeric ones first.
record Channels(List<NumericChannel> numeric, List<CategoryChannel> categorical, int columnCount) {
  int size() {
    return numeric.size() + categorical.size();
  }

  int numericColumnCount() {
    return numeric.stream().mapToInt(channel -> channel.columnCount).sum();
  }
}
