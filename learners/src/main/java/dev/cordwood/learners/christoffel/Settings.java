package dev.cordwood.learners.christoffel;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Checks;
import java.util.Arrays;
import java.util.List;

/// What a detector keeps of its trainer.
///
/// @param degrees one for each member
/// @param growth whether the score is the members' growth with the degree, rather than their mean
record Settings(
    List<Integer> degrees,
    boolean growth,
    PolynomialBasis basis,
    Regularization regularization,
    double constant,
    MatrixInversion inversion,
    UpdateRule updateRule) {
  private static final int MAX_DEGREE = 32;
  private static final int MAX_MEMBERS = 1000;

  Settings {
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

  static Settings read(StateReader in) {
    return new Settings(
        Arrays.stream(in.readInts()).boxed().toList(),
        in.readBoolean(),
        in.readEnum(PolynomialBasis.class),
        in.readEnum(Regularization.class),
        in.readDouble(),
        in.readEnum(MatrixInversion.class),
        in.readEnum(UpdateRule.class));
  }

  void write(StateWriter out) {
    out.writeList(degrees, out::writeInt);
    out.writeBoolean(growth);
    out.writeEnum(basis);
    out.writeEnum(regularization);
    out.writeDouble(constant);
    out.writeEnum(inversion);
    out.writeEnum(updateRule);
  }

  /// What one member's `Q` is multiplied by on its way into the score.
  double weight(int member, Terms terms) {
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
