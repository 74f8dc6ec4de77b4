package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.importer.onnx.TensorCell.Choice;
import dev.cordwood.engine.importer.onnx.TensorCell.Computed;
import dev.cordwood.engine.importer.onnx.TensorCell.Constant;
import dev.cordwood.engine.importer.onnx.TensorCell.Decimal;
import dev.cordwood.engine.importer.onnx.TensorCell.Either;
import dev.cordwood.engine.importer.onnx.TensorCell.Opaque;
import dev.cordwood.engine.importer.onnx.TensorCell.Text;
import dev.cordwood.engine.importer.onnx.TensorCell.Whole;
import dev.cordwood.engine.model.Refusal;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/// `Cast`, and the conversions that other operators make of their input.
final class Casts {
  private Casts() {}

  static Tensor cast(Call call) {
    // Before operator set 6 the type was a name, which reads as 0 here and is refused.
    long target = call.operator.integer("to", 0);
    if (target >= 2 && target <= 5 && call.input().type() != ElementType.BOOLEAN) {
      throw Refusal.unsupported("a cast to integers of under 32 bits is not supported");
    }
    return to(ElementType.of(target), call.input(), call);
  }

  static Tensor to(ElementType type, Tensor x, Call call) {
    if (x.type() == type) {
      return x;
    }
    UnaryOperator<TensorCell> cast = cell -> cast(cell, x.type(), type, call);
    if (x.cells().size() > GraphBudget.MAX_TENSOR_CELLS / 10 && type.isFloating()) {
      // Charging for it bounds how deep such views nest.
      call.budget.keep(GraphBudget.MAX_TENSOR_CELLS / 10);
      return Tensor.onDemand(type, x.shape(), index -> cast.apply(x.cells().get(index)));
    }
    return call.map(type, x, cast);
  }

  /// The integer whose text this is, if any.
  static @Nullable Whole wholeIn(Text text) {
    try {
      Whole whole = new Whole(Long.parseLong(text.text()));
      return whole.text().equals(text.text()) ? whole : null;
    } catch (NumberFormatException notWhole) {
      return null;
    }
  }

  private static TensorCell cast(TensorCell cell, ElementType from, ElementType to, Call call) {
    if (cell instanceof Constant constant) {
      return cast(constant, to);
    } else if (cell instanceof Choice choice) {
      call.budget.keep(choice.options().size());
      return new Choice(
          choice.position(), choice.options().stream().map(option -> cast(option, to)).toList());
    } else if (cell instanceof Either either && !to.isFloating() && to != ElementType.BOOLEAN) {
      call.budget.keep(1);
      return new Either(
          either.test(),
          cast(either.ifTrue(), from, to, call),
          cast(either.ifFalse(), from, to, call),
          either.depth());
    } else if (cell instanceof Opaque) {
      return cell;
    }
    CellExpressions cells = call.cells;
    return switch (to) {
      case FLOAT, DOUBLE -> new Computed(cells.in(to).cast(cells.number(cell)));
      case BOOLEAN ->
          new Computed(
              cells.floats.not(cells.floats.equal(cells.number(cell), cells.floats.constant(0))));
      case INT32, INT64 ->
          from.isFloating() || from == ElementType.STRING
              ? new Computed(truncate(cells.number(cell), to, cells))
              : cell;
      case STRING -> {
        if (from.isFloating()) {
          throw Refusal.unsupported("a cast of fractions to text is not supported");
        }
        yield cell;
      }
    };
  }

  private static Constant cast(Constant constant, ElementType to) {
    if (to == ElementType.STRING) {
      return new Text(constant.text());
    }
    Constant number = constant instanceof Text text ? wholeIn(text) : constant;
    if (number == null) {
      throw Refusal.unsupported("it takes " + Refusal.quote(constant.text()) + " as a number");
    }
    return switch (to) {
      case FLOAT, DOUBLE -> new Decimal(to.precision().round(CellExpressions.valueOf(number)));
      case BOOLEAN -> new Whole(CellExpressions.valueOf(number) != 0 ? 1 : 0);
      case INT32 -> new Whole((int) CellExpressions.wholeOf(number));
      default -> new Whole(CellExpressions.wholeOf(number));
    };
  }

  /// What does not fit, NaN included, becomes the lowest integer, as in the runtime on x86.
  private static Expression truncate(Expression x, ElementType to, CellExpressions cells) {
    Calculator math = x.fitsFloat32() ? cells.floats : cells.doubles;
    double bound = to == ElementType.INT32 ? 0x1p31 : 0x1p63;
    Expression fits = math.less(math.apply(Operation.ABS, x), math.constant(bound));
    return math.select(fits, math.apply(Operation.TRUNCATE, x), math.constant(-bound));
  }
}
