package dev.cordwood.engine.importer.onnx;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.onnx.TensorCell.Choice;
import dev.cordwood.engine.importer.onnx.TensorCell.Computed;
import dev.cordwood.engine.importer.onnx.TensorCell.Constant;
import dev.cordwood.engine.importer.onnx.TensorCell.Decimal;
import dev.cordwood.engine.importer.onnx.TensorCell.Either;
import dev.cordwood.engine.importer.onnx.TensorCell.Opaque;
import dev.cordwood.engine.importer.onnx.TensorCell.Raw;
import dev.cordwood.engine.importer.onnx.TensorCell.RowCount;
import dev.cordwood.engine.importer.onnx.TensorCell.Text;
import dev.cordwood.engine.importer.onnx.TensorCell.Whole;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.pipeline.InputColumn;
import dev.cordwood.engine.pipeline.PipelineBuilder;
import dev.cordwood.kernels.layout.Precision;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/// Turns [TensorCell]s into a pipeline's expressions.
final class CellExpressions {
  /// Float32 and float64 hold every whole number below these, and no other rounds to one of them.
  private static final double FLOAT32_WHOLES = 0x1p24;

  private static final double FLOAT64_WHOLES = 0x1p53;

  final Calculator floats;
  final Calculator doubles;

  private final ColumnUses uses;
  private final GraphBudget budget;
  private final boolean spellsMissingAsNan;

  /// With `spellsMissingAsNan`, the text key `nan` is the category that training saw as missing.
  CellExpressions(
      PipelineBuilder pipeline, ColumnUses uses, GraphBudget budget, boolean spellsMissingAsNan) {
    this.floats = pipeline.in(Precision.FLOAT32);
    this.doubles = pipeline.in(Precision.FLOAT64);
    this.uses = uses;
    this.budget = budget;
    this.spellsMissingAsNan = spellsMissingAsNan;
  }

  static double valueOf(Constant constant) {
    return switch (constant) {
      case Decimal decimal -> decimal.value();
      case Whole whole -> (double) whole.value();
      case Text unused -> throw textIsNoNumber();
    };
  }

  static long wholeOf(Constant constant) {
    return constant instanceof Whole whole ? whole.value() : (long) valueOf(constant);
  }

  /// The cell of a tensor of this type that holds an expression.
  static TensorCell of(ElementType type, Expression expression) {
    if (!expression.isConstant()) {
      return new Computed(expression);
    }
    double value = expression.constant();
    return type.isFloating() ? new Decimal(value) : new Whole((long) value);
  }

  static List<TensorCell> of(ElementType type, List<Expression> expressions) {
    return expressions.stream().map(expression -> of(type, expression)).toList();
  }

  /// One of the numbers from 0 up to `count`.
  TensorCell position(Expression position, int count) {
    budget.keep(count);
    return choice(position, LongStream.range(0, count).<Constant>mapToObj(Whole::new).toList());
  }

  static TensorCell choice(Expression position, List<Constant> options) {
    return position.isConstant()
        ? options.get(Shape.position((long) position.constant(), options.size()))
        : new Choice(position, options);
  }

  Calculator in(ElementType type) {
    return type.precision() == Precision.FLOAT32 ? floats : doubles;
  }

  Expression number(TensorCell cell) {
    budget.spend(1);
    return switch (cell) {
      case Constant constant -> doubles.constant(valueOf(constant));
      case Computed computed -> computed.expression();
      case Choice choice ->
          byPosition(choice, choice.options().stream().map(CellExpressions::valueOf).toList());
      case Raw raw when !raw.isText() -> uses.asNumber(raw.column());
      case Raw unused -> throw textIsNoNumber();
      case Either either ->
          select(either.test(), number(either.ifTrue()), number(either.ifFalse()));
      case RowCount unused -> throw Refusal.unsupported("it computes with the number of rows");
      case Opaque opaque -> throw Refusal.unsupported("no step can follow " + opaque.name());
    };
  }

  List<Expression> numbers(List<TensorCell> cells) {
    budget.spend(cells.size());
    return cells.stream().map(this::number).toList();
  }

  /// The first cell where the test is 1, and the second where it is 0.
  TensorCell either(ElementType type, Expression test, TensorCell ifTrue, TensorCell ifFalse) {
    if (test.isConstant()) {
      return test.constant() != 0 ? ifTrue : ifFalse;
    } else if (type.isFloating()) {
      return new Computed(in(type).select(test, number(ifTrue), number(ifFalse)));
    } else if (ifTrue instanceof Constant first && ifFalse instanceof Constant second) {
      return new Choice(test, List.of(second, first));
    }
    int depth = 1 + Math.max(depthOf(ifTrue), depthOf(ifFalse));
    Limits.check(depth, Limits.MAX_NESTING, "or more nested choices of labels");
    return new Either(test, ifTrue, ifFalse, depth);
  }

  /// The table's value for the key that a cell equals, or else `otherwise`. A missing number equals
  /// the key NaN, and missing text the empty string or else the converter's `nan`.
  Expression encode(TensorCell cell, Map<Constant, Double> table, double otherwise) {
    budget.spend(1);
    return switch (cell) {
      case Constant constant -> doubles.constant(table.getOrDefault(keyOf(constant), otherwise));
      case Choice choice ->
          byPosition(
              choice,
              choice.options().stream()
                  .map(option -> table.getOrDefault(keyOf(option), otherwise))
                  .toList());
      case Either either ->
          select(
              either.test(),
              encode(either.ifTrue(), table, otherwise),
              encode(either.ifFalse(), table, otherwise));
      case Raw raw when raw.isText() || uses.mayHaveLabels(raw.column()) ->
          encodeLabel(uses.asLabels(raw.column()), table, otherwise);
      default -> encodeNumber(cell, table, otherwise);
    };
  }

  /// As a key of a table, in which zero has no sign.
  static Constant keyOf(Constant constant) {
    return constant instanceof Decimal decimal ? new Decimal(decimal.value() + 0.0) : constant;
  }

  private Expression encodeLabel(
      InputColumn column, Map<Constant, Double> table, double otherwise) {
    Map<Double, Double> byCode = new HashMap<>();
    table.forEach((key, value) -> byCode.put((double) column.code(key.text()), value));
    double asNan = spellsMissingAsNan ? table.getOrDefault(new Text("nan"), otherwise) : otherwise;
    return lookUp(column.value(), byCode, otherwise, table.getOrDefault(new Text(""), asNan));
  }

  private Expression encodeNumber(TensorCell cell, Map<Constant, Double> table, double otherwise) {
    Map<Double, Double> byNumber = new HashMap<>();
    boolean small = true;
    for (Map.Entry<Constant, Double> entry : table.entrySet()) {
      Constant key = entry.getKey() instanceof Text text ? Casts.wholeIn(text) : entry.getKey();
      if (key != null) {
        double number = valueOf(key);
        if (key instanceof Whole && Math.abs(number) >= FLOAT64_WHOLES) {
          throw Refusal.unsupported(
              "the key " + key.text() + " is too large for a value that is also used as a number");
        }
        small &= Math.abs(number) < FLOAT32_WHOLES;
        byNumber.put(number, entry.getValue());
      }
    }
    // The kernels are faster on float32, which tells small integers apart just as well.
    Expression x = cell instanceof Raw && small ? floats.cast(number(cell)) : number(cell);
    return lookUp(x, byNumber, otherwise, byNumber.getOrDefault(Double.NaN, otherwise));
  }

  private Expression lookUp(
      Expression x, Map<Double, Double> table, double otherwise, double ifMissing) {
    budget.spend(table.size());
    Expression found = holding(table.values(), otherwise).lookUp(x, table, otherwise);
    return select(floats.isMissing(x), doubles.constant(ifMissing), found);
  }

  private Expression byPosition(Choice choice, List<Double> values) {
    budget.spend(values.size());
    if (IntStream.range(0, values.size()).allMatch(i -> values.get(i) == i)) {
      return choice.position();
    }
    Map<Double, Double> table = new HashMap<>();
    values.forEach(value -> table.put((double) table.size(), value));
    return holding(values, 0).lookUp(choice.position(), table, Double.NaN);
  }

  private Expression select(Expression test, Expression ifTrue, Expression ifFalse) {
    boolean narrow = ifTrue.fitsFloat32() && ifFalse.fitsFloat32();
    return (narrow ? floats : doubles).select(test, ifTrue, ifFalse);
  }

  /// The narrowest arithmetic that rounds none of these.
  private Calculator holding(Collection<Double> values, double another) {
    return fitsFloat32(another) && values.stream().allMatch(CellExpressions::fitsFloat32)
        ? floats
        : doubles;
  }

  private static boolean fitsFloat32(double value) {
    return Double.compare((float) value, value) == 0;
  }

  private static int depthOf(TensorCell cell) {
    return cell instanceof Either either ? either.depth() : 0;
  }

  private static Refusal textIsNoNumber() {
    return Refusal.unsupported("it takes text as a number");
  }
}
