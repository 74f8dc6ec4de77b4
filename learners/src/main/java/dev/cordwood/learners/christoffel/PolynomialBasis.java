package dev.cordwood.learners.christoffel;

/// The polynomials in one variable whose products make a detector's terms. All span the same space,
/// so the choice changes only the rounding of a score.
public enum PolynomialBasis {
  /// Powers.
  MONOMIAL,
  /// Orthonormal Chebyshev polynomials of the first kind.
  CHEBYSHEV_T,
  /// The values of [#CHEBYSHEV_T], worked out from cosines.
  CHEBYSHEV_T_TRIGONOMETRIC,
  /// Orthonormal Chebyshev polynomials of the second kind.
  CHEBYSHEV_U,
  /// Orthonormal Legendre polynomials.
  LEGENDRE;

  /// Writes the polynomials of the degrees from 0 to `degree` at `x`.
  void evaluate(double x, int degree, double[] out, int at) {
    double before = 0;
    double value = 1;
    for (int order = 0; order <= degree; order++) {
      out[at + order] = value * scale(order);
      double next =
          switch (this) {
            case MONOMIAL -> x * value;
            case CHEBYSHEV_T -> order == 0 ? x : 2 * x * value - before;
            case CHEBYSHEV_T_TRIGONOMETRIC -> byCosines(x, order + 1);
            case CHEBYSHEV_U -> 2 * x * value - before;
            case LEGENDRE -> ((2 * order + 1) * x * value - order * before) / (order + 1);
          };
      before = value;
      value = next;
    }
  }

  private double scale(int order) {
    return switch (this) {
      case MONOMIAL -> 1;
      case CHEBYSHEV_T, CHEBYSHEV_T_TRIGONOMETRIC -> Math.sqrt((order == 0 ? 1 : 2) / Math.PI);
      case CHEBYSHEV_U -> Math.sqrt(2 / Math.PI);
      case LEGENDRE -> Math.sqrt(order + 0.5);
    };
  }

  /// Outside -1 to 1, the cosine becomes a hyperbolic one.
  private static double byCosines(double x, int order) {
    double size = Math.abs(x);
    if (size <= 1) {
      return StrictMath.cos(order * StrictMath.acos(x));
    }
    double value = StrictMath.cosh(order * StrictMath.log(size + Math.sqrt(size * size - 1)));
    return x < 0 && order % 2 == 1 ? -value : value;
  }
}
