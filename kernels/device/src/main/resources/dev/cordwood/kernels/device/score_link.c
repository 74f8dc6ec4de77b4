// Scoring, last step: margins become results, with the bits that the engine's Link gives.
//
// Java promises only that its exp is within one ulp, so no device can repeat it. But every later
// step is correctly rounded and monotone. So these functions carry a lower and an upper bound
// through the CPU's own steps, and where both end as the same result, that is the CPU's too. The
// few rows where they do not are left to the host.

typedef struct {
  double low;
  double high;
} Bounds;

typedef struct {
  GLOBAL const float* running;
  GLOBAL const double* totals;
  int stride;
  double divisor;
  double scale;
} Margins;

FUNCTION double margin_of(Margins margins, int output) {
  double sum = margins.totals[output * margins.stride] + margins.running[output * margins.stride];
  return margins.divisor != 1 || margins.scale != 1 ? sum / margins.divisor * margins.scale : sum;
}

FUNCTION double rounded(double x, bool to_float) {
  return to_float ? (float) x : x;
}

// The series is within 2^-51 of the truth and Java within 2^-52, so 2^-49 each way is safe.
FUNCTION Bounds exp_bounds(double argument, bool to_float) {
  const double rounder = 0x1.8p52;
  double x = argument > 700 ? 700 : argument < -700 ? -700 : argument;
  double shifted = x * 0x1.71547652b82fep0 + rounder;
  double twos = shifted - rounder;
  // The logarithm of 2 in two parts, of which the first multiplies exactly.
  double r = (x - twos * 0x1.62e42feep-1) - twos * 0x1.a39ef35793c76p-33;
  double series = 1.0 / 39916800 + r * (1.0 / 479001600 + r * (1.0 / 6227020800.0));
  series = 1.0 / 40320 + r * (1.0 / 362880 + r * (1.0 / 3628800 + r * series));
  series = 1.0 / 120 + r * (1.0 / 720 + r * (1.0 / 5040 + r * series));
  series = 1 + r * (1 + r * (1.0 / 2 + r * (1.0 / 6 + r * (1.0 / 24 + r * series))));
  double estimate = series * double_of((bits_of_double(shifted) + 1023) << 52);
  // Java's exp(0) is exactly 1.
  double slack = x == 0 ? 0 : 0x1p-49;
  double low = argument < -700 ? 0 : estimate * (1 - slack);
  double high = argument > 700 ? double_of((u64) 0x7FF << 52) : estimate * (1 + slack);
  Bounds bounds = {rounded(low, to_float), rounded(high, to_float)};
  return bounds;
}

// OpenCL need not round a float32 quotient correctly. One of float64, rounded again, is the same.
FUNCTION Bounds quotient(Bounds above, Bounds below, bool to_float) {
  Bounds bounds = {rounded(above.low / rounded(below.high, to_float), to_float),
                   rounded(above.high / rounded(below.low, to_float), to_float)};
  return bounds;
}

FUNCTION Bounds sigmoid_bounds(double x, bool to_float) {
  Bounds odds = exp_bounds(to_float && -x > MAX_FLOAT_EXPONENT ? MAX_FLOAT_EXPONENT : -x, to_float);
  Bounds one = {1, 1};
  Bounds sum = {1 + odds.low, 1 + odds.high};
  return quotient(one, sum, to_float);
}

FUNCTION int first_largest(Margins margins, int output_count) {
  int best = 0;
  double largest = margin_of(margins, 0);
  for (int output = 1; output < output_count; output++) {
    double margin = margin_of(margins, output);
    if (margin > largest) {
      best = output;
      largest = margin;
    }
  }
  return best;
}

// Writes 1 or 0 in place of the result unless `bar` is NaN. A result that is in doubt is NaN.
// Returns whether it is.
FUNCTION bool write_result(Bounds result, double bar, int wide, GLOBAL double* results, int at) {
  double low = rounded(result.low, !wide);
  bool certain = low == rounded(result.high, !wide);
  if (bar == bar) {
    low = result.low > bar;
    certain = result.low > bar || result.high <= bar;
  }
  double value = certain ? low : double_of((u64) 0x7FF8 << 48);
  if (wide) {
    results[at] = value;
  } else {
    ((GLOBAL float*) results)[at] = (float) value;
  }
  return !certain;
}

// A thread for each row. The first 8 bytes of `answer` come zeroed and count the rows in doubt.
// Results follow row by row, as doubles if they are `wide`.
KERNEL link_margins(GLOBAL const float* running, GLOBAL const double* totals, int output_count,
                    int row_count, int link, double divisor, double scale, int to_float,
                    double bar, int wide, GLOBAL double* answer) {
  int row = thread();
  if (row >= row_count) {
    return;
  }
  Margins margins = {running + row, totals + row, row_count, divisor, scale};
  GLOBAL double* results = answer + 1;
  bool in_doubt = false;
  if (link == LINK_ARGMAX) {
    double first = margin_of(margins, 0);
    double best = first != first ? first : first_largest(margins, output_count);
    Bounds exact = {best, best};
    in_doubt = write_result(exact, bar, wide, results, row);
  } else {
    double largest = 0;
    Bounds total = {0, 0};
    if (link == LINK_SOFTMAX) {
      largest = margin_of(margins, first_largest(margins, output_count));
      for (int output = 0; output < output_count; output++) {
        Bounds term = exp_bounds(rounded(margin_of(margins, output) - largest, to_float), to_float);
        total.low += term.low;
        total.high += term.high;
      }
    }
    for (int output = 0; output < output_count; output++) {
      double x = margin_of(margins, output);
      Bounds result = {x, x};
      if (link == LINK_SIGMOID) {
        result = sigmoid_bounds(x, to_float);
      } else if (link == LINK_EXP) {
        result = exp_bounds(x, to_float);
      } else if (link == LINK_SOFTMAX) {
        result = quotient(exp_bounds(rounded(x - largest, to_float), to_float), total, to_float);
      }
      in_doubt |= write_result(result, bar, wide, results, row * output_count + output);
    }
  }
  if (in_doubt) {
    add_global((GLOBAL u32*) answer, 1);
  }
}
