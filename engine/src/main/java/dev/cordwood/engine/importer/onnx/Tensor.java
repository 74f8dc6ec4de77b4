package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.importer.onnx.TensorCell.Constant;
import dev.cordwood.engine.model.Refusal;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/// A value of the graph, for one row.
///
/// @param cells in row-major order
record Tensor(ElementType type, Shape shape, List<TensorCell> cells) {
  Tensor {
    if (cells.size() != shape.size()) {
      throw Refusal.damaged("a tensor of shape " + shape + " has " + cells.size() + " values");
    }
  }

  /// A constant of one axis.
  static Tensor of(ElementType type, List<? extends TensorCell> cells) {
    return new Tensor(type, Shape.constant(cells.size()), List.copyOf(cells));
  }

  /// A matrix with these cells in each row.
  static Tensor rowOf(ElementType type, List<? extends TensorCell> cells) {
    return new Tensor(type, Shape.rowsOf(cells.size()), List.copyOf(cells));
  }

  /// A tensor whose cells are made only when they are read, since a sparse model may test a few of
  /// millions of columns.
  static Tensor onDemand(ElementType type, Shape shape, IntFunction<TensorCell> cellAt) {
    int size = shape.size();
    return new Tensor(
        type,
        shape,
        new AbstractList<>() {
          @Override
          public TensorCell get(int index) {
            return cellAt.apply(index);
          }

          @Override
          public int size() {
            return size;
          }
        });
  }

  Tensor withShape(Shape other) {
    return new Tensor(type, other, cells);
  }

  TensorCell at(int[] coordinates) {
    return cells.get(shape.indexOf(coordinates));
  }

  /// The cells of one row, for an operator that takes a matrix with a row for each.
  List<TensorCell> row() {
    if (shape.batchAxis() != 0 || shape.length(0) != 1) {
      throw Refusal.unsupported("its input has the shape " + shape + ", not one row for each");
    }
    return cells;
  }

  /// The cells, for an operand that must be the same for all rows.
  List<Constant> constants() {
    List<Constant> constants = new ArrayList<>();
    for (TensorCell cell : cells) {
      if (!(cell instanceof Constant constant)) {
        throw Refusal.unsupported("an operand that must be constant depends on the rows");
      }
      constants.add(constant);
    }
    return constants;
  }

  long[] longs() {
    return constants().stream().mapToLong(CellExpressions::wholeOf).toArray();
  }
}
