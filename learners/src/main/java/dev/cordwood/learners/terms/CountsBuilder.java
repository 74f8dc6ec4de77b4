package dev.cordwood.learners.terms;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/// Builds [TermCounts] a document at a time, from entries in any order.
final class CountsBuilder {
  private final IntStream.Builder rowStarts = IntStream.builder().add(0);
  private final IntStream.Builder columns = IntStream.builder();
  private final DoubleStream.Builder values = DoubleStream.builder();
  private int entryCount;

  /// The open document's value for each column, and the columns whose value is not 0.
  private double[] sums = new double[64];

  private int[] touched = new int[64];
  private int touchedCount;

  /// `value` is above 0.
  void add(int column, double value) {
    if (column >= sums.length) {
      sums = Arrays.copyOf(sums, 2 * column);
      touched = Arrays.copyOf(touched, sums.length);
    }
    if (sums[column] == 0) {
      touched[touchedCount++] = column;
    }
    sums[column] += value;
  }

  void endDocument() {
    Arrays.sort(touched, 0, touchedCount);
    for (int i = 0; i < touchedCount; i++) {
      columns.add(touched[i]);
      values.add(sums[touched[i]]);
      sums[touched[i]] = 0;
    }
    entryCount = Math.addExact(entryCount, touchedCount);
    rowStarts.add(entryCount);
    touchedCount = 0;
  }

  TermCounts build(List<String> terms) {
    return new TermCounts(
        terms, rowStarts.build().toArray(), columns.build().toArray(), values.build().toArray());
  }
}
