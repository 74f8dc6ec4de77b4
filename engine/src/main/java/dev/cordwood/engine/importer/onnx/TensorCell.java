package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.pipeline.InputColumn;
import java.util.List;

/// What one place of a [Tensor] holds for a row. Text and 64-bit integers cannot be [Expression]s,
/// so they are carried along until an encoder turns them into numbers.
sealed interface TensorCell {
  /// A value that is the same for all rows.
  sealed interface Constant extends TensorCell {
    /// As a label or the name of a class.
    String text();
  }

  /// A float or a double.
  record Decimal(double value) implements Constant {
    @Override
    public String text() {
      return value == (long) value ? Long.toString((long) value) : Double.toString(value);
    }
  }

  /// An integer, or a boolean as 0 or 1.
  record Whole(long value) implements Constant {
    @Override
    public String text() {
      return Long.toString(value);
    }
  }

  record Text(String text) implements Constant {}

  record Computed(Expression expression) implements TensorCell {}

  /// One of some constants, such as a classifier's label.
  record Choice(Expression position, List<Constant> options) implements TensorCell {}

  /// The cell of a column of text or integers, as the user gave it.
  record Raw(InputColumn column, boolean isText) implements TensorCell {}

  /// One of two cells that are not both numbers, such as an imputed label.
  record Either(Expression test, TensorCell ifTrue, TensorCell ifFalse, int depth)
      implements TensorCell {}

  /// A multiple of the number of rows, as part of a shape.
  record RowCount(int factor) implements TensorCell {}

  /// A result that only the model's objective can compute, so that no step may use it.
  ///
  /// @param origin tells it from other such results
  record Opaque(String name, Expression origin) implements TensorCell {}
}
