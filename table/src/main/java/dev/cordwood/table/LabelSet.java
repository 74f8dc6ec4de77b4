package dev.cordwood.table;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/// Gathers the distinct labels of a column while a table is read. Labels are trimmed, and markers
/// of a missing value, such as `NA`, are none.
public final class LabelSet {
  private static final int MAX_LABELS = 100_000;

  private final Set<String> cells = ConcurrentHashMap.newKeySet();

  /// An empty set.
  public LabelSet() {}

  /// Reads a column into this set. Its numbers in the batches mean nothing. More than 100,000
  /// distinct cells are an error, as they are ids or free text rather than categories.
  public Field field(int column) {
    return Field.label(column, this::add);
  }

  /// The labels so far, in the order of their characters.
  public List<String> sorted() {
    return cells.stream()
        .map(Cells::asLabel)
        .filter(label -> !label.isEmpty())
        .distinct()
        .sorted()
        .toList();
  }

  private double add(String cell) {
    if (!cells.contains(cell) && cells.add(Cells.text(cell)) && cells.size() > MAX_LABELS) {
      throw new BadCell(
          cell,
          "is one of more than " + MAX_LABELS + " labels; leave this column out with --ignore");
    }
    return 0;
  }
}
