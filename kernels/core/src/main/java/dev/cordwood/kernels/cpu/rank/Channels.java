package dev.cordwood.kernels.cpu.rank;

import java.util.List;

/// What turns input values into the byte columns that the kernels compare. Columns are numbered in
/// the order of these lists, the numeric ones first.
public record Channels(
    List<NumericChannel> numeric, List<CategoryChannel> categorical, int columnCount) {
  /// For code that answers category splits in a way of its own.
  public Channels withoutCategories() {
    return new Channels(numeric, List.of(), numericColumnCount());
  }

  public int size() {
    return numeric.size() + categorical.size();
  }

  public int numericColumnCount() {
    return numeric.stream().mapToInt(channel -> channel.columnCount).sum();
  }
}
