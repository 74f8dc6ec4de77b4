// Gradients. This repeats PortableMath and each Formula operation for operation, since any other
// order would round differently.

// Stored by output, then by row.
typedef struct {
  float gradient;
  float hessian;
} Pair;

typedef struct {
  int kind;
  double parameter;
  GLOBAL const double* alphas;
} Formula;

#define LN_2 0x1.62e42fefa39efp-1
#define MIN_PROBABILITY 1e-15

FUNCTION double portable_exp(double argument) {
  const double rounder = 0x1.8p52;
  double x = argument > 700 ? 700 : argument < -700 ? -700 : argument;
  double shifted = x * 0x1.71547652b82fep0 + rounder;
  double r = x - (shifted - rounder) * LN_2;
  double r2 = r * r;
  double r4 = r2 * r2;
  double low = (1 + r) + r2 * (1.0 / 2 + r * (1.0 / 6));
  double high = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
  double series = low + r4 * (high + r4 * (1.0 / 40320));
  return series * double_of((bits_of_double(shifted) + 1023) << 52);
}

FUNCTION double portable_log(double x) {
  const u64 sqrt_half = 0x3FE6A09E667F3BCD;
  u64 offset = bits_of_double(x) - sqrt_half;
  double mantissa = double_of((offset & 0x000FFFFFFFFFFFFF) + sqrt_half);
  double s = (mantissa - 1) / (mantissa + 1);
  double z = s * s;
  double series = 1 + z * (1.0 / 3 + z * (1.0 / 5 + z * (1.0 / 7 + z * (1.0 / 9 + z / 11))));
  return ((i64) offset >> 52) * LN_2 + 2 * s * series;
}

FUNCTION double focal_factor(Formula loss, double probability, int label) {
  double right = probability < MIN_PROBABILITY ? MIN_PROBABILITY : probability;
  double wrong = 1 - right < MIN_PROBABILITY ? MIN_PROBABILITY : 1 - right;
  return loss.alphas[label] * portable_exp(loss.parameter * portable_log(wrong))
      * (1 - loss.parameter * right * portable_log(right) / wrong);
}

FUNCTION Pair derive(Formula loss, double margin, double target) {
  double parameter = loss.parameter;
  // A loss that is not listed here stays NaN, which stops the run.
  double gradient = double_of(0x7FF8000000000000);
  double hessian = gradient;
  if (loss.kind == LOSS_SQUARED) {
    gradient = margin - target;
    hessian = 1;
  } else if (loss.kind == LOSS_LOGISTIC || loss.kind == LOSS_BINARY_FOCAL) {
    double odds = portable_exp(-margin);
    double yes = 1 / (1 + odds);
    gradient = yes - target;
    hessian = yes * (odds * yes);
    if (loss.kind == LOSS_BINARY_FOCAL) {
      double right = target == 1 ? yes : odds * yes;
      double factor = focal_factor(loss, right, (int) target);
      gradient *= factor;
      hessian *= factor * (1 + parameter * right);
    }
  } else if (loss.kind == LOSS_PSEUDO_HUBER) {
    double scaled = (margin - target) / parameter;
    hessian = 1 / square_root(1 + scaled * scaled);
    gradient = (margin - target) * hessian;
  } else if (loss.kind == LOSS_POISSON) {
    double mean = portable_exp(margin);
    gradient = mean - target;
    hessian = 2 * mean;
  } else if (loss.kind == LOSS_TWEEDIE) {
    double pull = target * portable_exp((1 - parameter) * margin);
    double push = portable_exp((2 - parameter) * margin);
    gradient = push - pull;
    hessian = (2 - parameter) * push + (parameter - 1) * pull;
  } else if (loss.kind == LOSS_QUANTILE) {
    gradient = margin >= target ? 1 - parameter : -parameter;
    hessian = 1;
  }
  Pair pair = {(float) gradient, (float) hessian};
  return pair;
}

// A thread has no room for a row's exponentials, so it computes each of them again.
FUNCTION void derive_joined(Formula loss, GLOBAL const float* margins, int outputs, int label,
                            GLOBAL Pair* pairs, i64 stride) {
  double largest = margins[0];
  for (int output = 0; output < outputs; output++) {
    largest = margins[output] > largest ? margins[output] : largest;
  }
  double total = 0;
  for (int output = 0; output < outputs; output++) {
    total += portable_exp(margins[output] - largest);
  }
  double factor = 1;
  double curvature = outputs / (outputs - 1.0);
  if (loss.kind == LOSS_SOFTMAX_FOCAL) {
    double right = portable_exp(margins[label] - largest) / total;
    factor = focal_factor(loss, right, label);
    curvature *= factor * (1 + loss.parameter * right);
  }
  for (int output = 0; output < outputs; output++) {
    double chance = portable_exp(margins[output] - largest) / total;
    Pair pair = {(float) (factor * (output == label ? chance - 1 : chance)),
                 (float) (curvature * (chance * (1 - chance)))};
    pairs[output * stride] = pair;
  }
}

// A thread for each row.
KERNEL derive_gradients(int kind, double parameter, GLOBAL const double* alphas,
                        GLOBAL const float* margins, GLOBAL const float* targets, int row_count,
                        int outputs, GLOBAL Pair* pairs) {
  Formula loss = {kind, parameter, alphas};
  int row = thread();
  if (row >= row_count) {
    return;
  }
  if (kind == LOSS_SOFTMAX || kind == LOSS_SOFTMAX_FOCAL) {
    derive_joined(loss, margins + row * outputs, outputs, (int) targets[row], pairs + row, row_count);
    return;
  }
  for (int output = 0; output < outputs; output++) {
    int at = row * outputs + output;
    pairs[output * row_count + row] = derive(loss, margins[at], targets[at]);
  }
}

FUNCTION void scale_pair(GLOBAL Pair* pair, float factor) {
  pair->gradient *= factor;
  pair->hessian *= factor;
}

// A thread for each row.
KERNEL weigh_gradients(GLOBAL const float* weights, int row_count, int outputs,
                       GLOBAL Pair* pairs) {
  int row = thread();
  for (int output = 0; row < row_count && output < outputs; output++) {
    scale_pair(pairs + output * row_count + row, weights[row]);
  }
}
