package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/// The axes of a [Tensor], as one row sees them.
///
/// The batch axis grows with the rows, and its length here is one row's share. That is 1 unless it
/// was merged with later axes: flattening `[N, 3]` gives one axis with a share of 3.
///
/// @param batchAxis or [#NO_BATCH] for a constant
record Shape(List<Integer> lengths, int batchAxis) {
  static final int NO_BATCH = -1;

  Shape {
    Limits.check(lengths.size(), GraphBudget.MAX_RANK, "axes in one tensor");
    lengths = List.copyOf(lengths);
    long size = 1;
    for (int length : lengths) {
      size *= Math.max(1, Limits.check(length, Limits.MAX_FEATURES, "cells along one axis"));
      Limits.check(size, Limits.MAX_FEATURES, "or more cells in one tensor");
    }
  }

  static Shape constant(Integer... lengths) {
    return new Shape(List.of(lengths), NO_BATCH);
  }

  /// With the batch axis first, and then these.
  static Shape rowsOf(Integer... lengths) {
    return constant(lengths).replacing(0, 0, new Shape(List.of(1), 0));
  }

  static Refusal mixesRows() {
    return Refusal.unsupported("it mixes the rows of a batch, and Cordwood scores each by itself");
  }

  /// The shape that two broadcast to.
  static Shape broadcast(Shape first, Shape second) {
    int rank = Math.max(first.rank(), second.rank());
    Shape left = first.paddedTo(rank);
    Shape right = second.paddedTo(rank);
    if (left.isBatched() && right.isBatched() && left.batchAxis != right.batchAxis) {
      throw mixesRows();
    }
    List<Integer> lengths = new ArrayList<>();
    for (int axis = 0; axis < rank; axis++) {
      if (left.length(axis) != right.length(axis)
          && !left.stretches(axis)
          && !right.stretches(axis)) {
        throw Refusal.damaged("the shapes " + first + " and " + second + " do not broadcast");
      }
      lengths.add((left.stretches(axis) ? right : left).length(axis));
    }
    return new Shape(lengths, Math.max(left.batchAxis, right.batchAxis));
  }

  int rank() {
    return lengths.size();
  }

  int length(int axis) {
    return lengths.get(axis);
  }

  boolean isBatched() {
    return batchAxis != NO_BATCH;
  }

  int size() {
    return size(0, rank());
  }

  /// The product of the lengths of the axes from `from` up to `to`.
  int size(int from, int to) {
    int size = 1;
    for (int axis = from; axis < to; axis++) {
      size *= length(axis);
    }
    return size;
  }

  /// An axis that may count from the end.
  int axis(long given) {
    return position(given, rank());
  }

  /// An axis that an operator works along, which therefore cannot be the batch's.
  int rowAxis(long given) {
    if (axis(given) == batchAxis) {
      throw mixesRows();
    }
    return axis(given);
  }

  /// An index that may count from the end.
  static int position(long given, int count) {
    if (given < -count || given >= count) {
      throw Refusal.damaged("index " + given + " is out of range, as there are " + count);
    }
    return (int) (given < 0 ? given + count : given);
  }

  /// With other axes in place of those from `from` up to `to`.
  Shape replacing(int from, int to, Shape axes) {
    if (isBatched() && (axes.isBatched() || (batchAxis >= from && batchAxis < to))) {
      throw mixesRows();
    }
    List<Integer> all = new ArrayList<>(lengths.subList(0, from));
    all.addAll(axes.lengths);
    all.addAll(lengths.subList(to, rank()));
    int moved = batchAxis < from ? batchAxis : batchAxis + all.size() - rank();
    return new Shape(all, axes.isBatched() ? from + axes.batchAxis : moved);
  }

  /// With axes of length 1 in front.
  Shape paddedTo(int rank) {
    return replacing(0, 0, new Shape(Collections.nCopies(rank - rank(), 1), NO_BATCH));
  }

  /// The number of the cell at these coordinates. They are aligned at the last axis, and ignored
  /// along an axis of length 1, as broadcasting requires.
  int indexOf(int[] coordinates) {
    int index = 0;
    for (int axis = 0; axis < rank(); axis++) {
      int at = coordinates[coordinates.length - rank() + axis];
      index = index * length(axis) + (length(axis) == 1 ? 0 : at);
    }
    return index;
  }

  int[] coordinatesOf(int index) {
    int[] coordinates = new int[rank()];
    int rest = index;
    for (int axis = rank() - 1; axis >= 0; axis--) {
      coordinates[axis] = rest % length(axis);
      rest /= length(axis);
    }
    return coordinates;
  }

  @Override
  public String toString() {
    return IntStream.range(0, rank())
        .mapToObj(
            axis ->
                axis != batchAxis
                    ? "" + length(axis)
                    : length(axis) == 1 ? "N" : length(axis) + "N")
        .toList()
        .toString();
  }

  private boolean stretches(int axis) {
    return length(axis) == 1 && axis != batchAxis;
  }
}
