// Leaf values and gains. This repeats NewtonStep operation for operation.

// As DeviceSearch.Rules.
typedef struct {
  double gradient_unit;
  double hessian_unit;
  double l1;
  double l2;
  double min_gain;
  double era_agreement;
  i64 min_hessian;
  int min_rows;
  int max_depth;
  int group_rows;
  int unconstrained;
} Rules;

#define SIGN_BIT ((u64) 1 << 63)
#define NO_BOUND double_of((u64) 0x7FF << 52)

FUNCTION double magnitude(double x) {
  return double_of(bits_of_double(x) & ~SIGN_BIT);
}

FUNCTION double shrunk(Rules rules, double gradient) {
  double rest = magnitude(gradient) - rules.l1;
  return double_of(bits_of_double(rest > 0 ? rest : 0.0) | (bits_of_double(gradient) & SIGN_BIT));
}

FUNCTION double newton_value(Rules rules, RowSums sums, double l2, double low, double high) {
  double curvature = sums.hessian * rules.hessian_unit + l2;
  double value =
      curvature > 0 ? -shrunk(rules, sums.gradient * rules.gradient_unit) / curvature : 0;
  return value < low ? low : value > high ? high : value;
}

FUNCTION double free_value(Rules rules, RowSums sums, double l2) {
  return newton_value(rules, sums, l2, -NO_BOUND, NO_BOUND);
}

FUNCTION double newton_gain(Rules rules, RowSums sums, double l2, double value) {
  return -value * (2 * sums.gradient * rules.gradient_unit
                   + (sums.hessian * rules.hessian_unit + l2) * value)
      - 2 * rules.l1 * magnitude(value);
}

FUNCTION bool allows_leaf(Rules rules, RowSums sums) {
  return sums.count >= rules.min_rows && sums.hessian >= rules.min_hessian;
}

FUNCTION bool allows_part(Rules rules, RowSums sums, int parts) {
  return sums.count * parts >= rules.min_rows
      && (double) sums.hessian * parts >= (double) rules.min_hessian;
}

FUNCTION bool may_split(Rules rules, int depth, i64 count) {
  return depth < rules.max_depth && count >= 2 * (i64) rules.min_rows;
}
