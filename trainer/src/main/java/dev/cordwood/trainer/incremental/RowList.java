package dev.cordwood.trainer.incremental;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.Arrays;

/// Rows with their classes and weights, in the project's own codes.
final class RowList {
  /// Takes a row, whose array is used again for the next.
  @FunctionalInterface
  interface Visitor {
    void visit(double[] row, int label, float weight);
  }

  private static final int MAX_VALUES = Integer.MAX_VALUE - 8;

  final int width;
  private double[] values = {};
  private int[] labels = {};
  private float[] weights = {};
  private int size;

  RowList(int width) {
    this.width = width;
  }

  int size() {
    return size;
  }

  double value(int row, int feature) {
    return values[row * width + feature];
  }

  int label(int row) {
    return labels[row];
  }

  float weight(int row) {
    return weights[row];
  }

  double[] row(int row) {
    return Arrays.copyOfRange(values, row * width, (row + 1) * width);
  }

  void add(double[] row, int label, float weight) {
    if (size == labels.length) {
      int capacity = (int) Math.min(size + size / 2 + 16L, MAX_VALUES / width);
      if (capacity == size) {
        throw new DataException("one tree cannot be grown from more than " + size + " such rows");
      }
      values = Arrays.copyOf(values, capacity * width);
      labels = Arrays.copyOf(labels, capacity);
      weights = Arrays.copyOf(weights, capacity);
    }
    System.arraycopy(row, 0, values, size * width, width);
    labels[size] = label;
    weights[size++] = weight;
  }

  void clear() {
    size = 0;
  }

  void forEach(Visitor visitor) {
    double[] row = new double[width];
    for (int at = 0; at < size; at++) {
      System.arraycopy(values, at * width, row, 0, width);
      visitor.visit(row, labels[at], weights[at]);
    }
  }

  void write(StateWriter out) {
    out.writeInts(Arrays.copyOf(labels, size));
    out.writeFloats(Arrays.copyOf(weights, size));
    out.writeDoubles(Arrays.copyOf(values, size * width));
  }

  static RowList read(StateReader in, int width) {
    RowList rows = new RowList(width);
    rows.labels = in.readInts();
    rows.size = rows.labels.length;
    rows.weights = in.readFloats();
    in.require(rows.weights.length == rows.size, "not every row has a weight");
    rows.values = in.readDoubles(rows.size * width);
    return rows;
  }
}
