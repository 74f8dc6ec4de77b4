package dev.cordwood.data.verify;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Supplier;

/// Keeps the rows with the highest keys, and of equals the earliest.
final class TopRows {
  private record Entry(double key, SampledRow row) {}

  private static final Comparator<Entry> LOWEST_FIRST =
      Comparator.comparingDouble(Entry::key).thenComparingLong(entry -> -entry.row().number);

  private final int capacity;
  private final PriorityQueue<Entry> entries = new PriorityQueue<>(LOWEST_FIRST);

  TopRows(int capacity) {
    this.capacity = capacity;
  }

  /// Takes rows in the table's order, and makes only those that it keeps.
  void offer(double key, Supplier<SampledRow> row) {
    if (entries.size() == capacity) {
      if (key <= entries.element().key()) {
        return;
      }
      entries.remove();
    }
    entries.add(new Entry(key, row.get()));
  }

  List<SampledRow> highestFirst() {
    return entries.stream().sorted(LOWEST_FIRST.reversed()).map(Entry::row).toList();
  }
}
