package dev.cordwood.engine.expression;

/// What an [Expression] does with its operands. NaN is missing, and spreads as in IEEE 754 unless a
/// constant says otherwise. A test gives 1 or 0.
///
/// Functions come from [StrictMath], so that a model gives the same bits on every machine. `.cord`
/// files store the constants' names, which therefore never change.
public enum Operation {
  /// The row's value in the column that its one parameter numbers.
  INPUT(0),
  /// The sum of some trees. Its one parameter says which.
  MARGIN(0),
  /// Its one parameter.
  CONSTANT(0),

  /// The operand, in the expression's precision.
  CAST(1),
  NEGATE(1),
  ABS(1),
  SIGN(1),
  FLOOR(1),
  CEILING(1),
  TRUNCATE(1),
  ROUND_HALF_EVEN(1),
  SQRT(1),
  EXP(1),
  EXPM1(1),
  LOG(1),
  LOG10(1),
  LOG1P(1),
  SIN(1),
  COS(1),
  TAN(1),
  ASIN(1),
  ACOS(1),
  ATAN(1),
  SINH(1),
  COSH(1),
  TANH(1),
  IS_MISSING(1),

  ADD(2),
  SUBTRACT(2),
  MULTIPLY(2),
  DIVIDE(2),
  /// Java's `%`, which has the sign of the dividend.
  REMAINDER(2),
  POWER(2),
  MIN(2),
  MAX(2),
  /// Like the next two, it is 0 if an operand is missing.
  LESS(2),
  LESS_OR_EQUAL(2),
  EQUAL(2),

  /// The second operand if the first is not 0, and the third if it is. A missing test gives NaN.
  SELECT(3),

  /// The value of the key that equals the operand. The parameters are ascending keys, their values,
  /// and the value for any other number.
  LOOKUP(1),
  /// The value of the bucket that the operand falls in. The parameters are ascending bounds, and
  /// then one more value than there are bounds. A bound belongs to the bucket above it.
  BUCKET(1),
  /// The position of the first parameter that is nearest to the operand. They must be ascending.
  NEAREST(1),

  /// The operands times the parameters, added in order with one rounding for each term.
  DOT(Operation.ANY),
  /// The position of the first largest operand.
  ARGMAX(Operation.ANY),
  /// Of the operands after the first, the one whose position the first gives; or else NaN.
  PICK(Operation.ANY),
  /// Of the operands after the first, the position of the first that equals it; or else NaN.
  POSITION(Operation.ANY),
  /// Where a stable, ascending sort would put the operand that its one parameter numbers.
  RANK(Operation.ANY);

  private static final int ANY = -1;

  private final int arity;

  Operation(int arity) {
    this.arity = arity;
  }

  boolean accepts(int operandCount) {
    return arity == ANY ? operandCount > 0 : operandCount == arity;
  }

  boolean isTest() {
    return this == IS_MISSING || this == LESS || this == LESS_OR_EQUAL || this == EQUAL;
  }

  /// For operations of one or two operands and no parameters. Those of one ignore `y`.
  double apply(double x, double y) {
    return switch (this) {
      case CAST -> x;
      case NEGATE -> -x;
      case ABS -> Math.abs(x);
      case SIGN -> Math.signum(x);
      case FLOOR -> Math.floor(x);
      case CEILING -> Math.ceil(x);
      case TRUNCATE -> x < 0 ? Math.ceil(x) : Math.floor(x);
      case ROUND_HALF_EVEN -> Math.rint(x);
      case SQRT -> Math.sqrt(x);
      case IS_MISSING -> Double.isNaN(x) ? 1 : 0;
      case ADD -> x + y;
      case SUBTRACT -> x - y;
      case MULTIPLY -> x * y;
      case DIVIDE -> x / y;
      case REMAINDER -> x % y;
      case MIN -> Math.min(x, y);
      case MAX -> Math.max(x, y);
      case LESS -> x < y ? 1 : 0;
      case LESS_OR_EQUAL -> x <= y ? 1 : 0;
      case EQUAL -> x == y ? 1 : 0;
      default -> applyTranscendental(x, y);
    };
  }

  /// Apart from [#apply], so that the JIT can inline that.
  private double applyTranscendental(double x, double y) {
    return switch (this) {
      case EXP -> StrictMath.exp(x);
      case EXPM1 -> StrictMath.expm1(x);
      case LOG -> StrictMath.log(x);
      case LOG10 -> StrictMath.log10(x);
      case LOG1P -> StrictMath.log1p(x);
      case SIN -> StrictMath.sin(x);
      case COS -> StrictMath.cos(x);
      case TAN -> StrictMath.tan(x);
      case ASIN -> StrictMath.asin(x);
      case ACOS -> StrictMath.acos(x);
      case ATAN -> StrictMath.atan(x);
      case SINH -> StrictMath.sinh(x);
      case COSH -> StrictMath.cosh(x);
      case TANH -> StrictMath.tanh(x);
      case POWER -> StrictMath.pow(x, y);
      default -> throw new AssertionError(this);
    };
  }
}
