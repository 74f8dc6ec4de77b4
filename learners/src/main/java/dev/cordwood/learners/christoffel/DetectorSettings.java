package dev.cordwood.learners.christoffel;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.state.StoredIds;
import dev.cordwood.trainer.support.Checks;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/// What a detector keeps of its trainer.
///
/// @param degrees one for each member
/// @param growth whether the score is the members' growth with the degree, rather than their mean
record DetectorSettings(
    List<Integer> degrees,
    boolean growth,
    PolynomialBasis basis,
    Regularization regularization,
    double constant,
    MatrixInversion inversion,
    UpdateRule updateRule) {
  private static final StoredIds<PolynomialBasis> BASES =
      new StoredIds<>(
          Map.of(
              PolynomialBasis.MONOMIAL, "MONOMIAL",
              PolynomialBasis.CHEBYSHEV_T, "CHEBYSHEV_T",
              PolynomialBasis.CHEBYSHEV_T_TRIGONOMETRIC, "CHEBYSHEV_T_TRIGONOMETRIC",
              PolynomialBasis.CHEBYSHEV_U, "CHEBYSHEV_U",
              PolynomialBasis.LEGENDRE, "LEGENDRE"));
  private static final StoredIds<Regularization> REGULARIZATIONS =
      new StoredIds<>(
          Map.of(
              Regularization.VU, "VU",
              Regularization.VU_C, "VU_C",
              Regularization.COMB, "COMB",
              Regularization.CONSTANT, "CONSTANT"));
  private static final StoredIds<MatrixInversion> INVERSIONS =
      new StoredIds<>(
          Map.of(
              MatrixInversion.PLAIN, "PLAIN",
              MatrixInversion.PSEUDO_INVERSE, "PSEUDO_INVERSE",
              MatrixInversion.POSITIVE_DEFINITE, "POSITIVE_DEFINITE",
              MatrixInversion.CHOLESKY, "CHOLESKY"));
  private static final StoredIds<UpdateRule> UPDATE_RULES =
      new StoredIds<>(
          Map.of(
              UpdateRule.INVERSE, "INVERSE",
              UpdateRule.SHERMAN_MORRISON, "SHERMAN_MORRISON",
              UpdateRule.WOODBURY, "WOODBURY"));

  private static final int MAX_DEGREE = 32;
  private static final int MAX_MEMBERS = 1000;

  DetectorSettings {
    degrees = checkedDegrees(degrees, growth);
    Checks.positive("the constant", constant);
  }

  static List<Integer> checkedDegrees(List<Integer> degrees, boolean growth) {
    Checks.between("the number of degrees", degrees.size(), growth ? 2 : 1, MAX_MEMBERS);
    degrees.forEach(degree -> Checks.between("the degree", degree, 1, MAX_DEGREE));
    if (growth && !degrees.equals(degrees.stream().distinct().sorted().toList())) {
      throw new IllegalArgumentException("the degrees must rise, and are " + degrees);
    }
    return List.copyOf(degrees);
  }

  static int memberCount(int count) {
    return Checks.between("the number of members", count, 1, MAX_MEMBERS);
  }

  static DetectorSettings read(StateReader in) {
    return new DetectorSettings(
        Arrays.stream(in.readInts()).boxed().toList(),
        in.readBoolean(),
        in.readEnum(BASES),
        in.readEnum(REGULARIZATIONS),
        in.readDouble(),
        in.readEnum(INVERSIONS),
        in.readEnum(UPDATE_RULES));
  }

  void write(StateWriter out) {
    out.writeList(degrees, out::writeInt);
    out.writeBoolean(growth);
    out.writeEnum(BASES, basis);
    out.writeEnum(REGULARIZATIONS, regularization);
    out.writeDouble(constant);
    out.writeEnum(INVERSIONS, inversion);
    out.writeEnum(UPDATE_RULES, updateRule);
  }

  /// What one member's `Q` is multiplied by on its way into the score.
  double weight(int member, PolynomialTerms terms) {
    int last = degrees.size() - 1;
    double share = 1.0 / degrees.size();
    if (growth) {
      double below = member == 0 ? 0 : 1.0 / (degrees.get(member) - degrees.get(member - 1));
      double above = member == last ? 0 : 1.0 / (degrees.get(member + 1) - degrees.get(member));
      share = (below - above) / last;
    }
    return share / regularization.level(terms, constant);
  }
}
