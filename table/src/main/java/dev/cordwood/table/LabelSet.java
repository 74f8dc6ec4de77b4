package dev.cordwood.table;

import dev.cordwood.table.read.FoundLabels;
import java.util.List;

/// Gathers the distinct labels of a column while a table is read. Labels are trimmed, and the usual
/// markers of a missing value, such as `NA`, are none.
public final class LabelSet {
  private final FoundLabels labels = new FoundLabels();

  /// An empty set.
  public LabelSet() {}

  /// Reads a column into this set. Its numbers in the batches mean nothing. More than 100,000
  /// distinct cells are an error, as they are ids or free text rather than categories.
  public Field field(int column) {
    return labels.field(column);
  }

  /// The labels so far, in the order of their characters.
  public List<String> sorted() {
    return labels.sorted();
  }
}
