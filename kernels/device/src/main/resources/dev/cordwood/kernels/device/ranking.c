// LambdaRank's gradients. This repeats LambdaGradients operation for operation. That adds to both
// rows of a pair; here each row's thread visits its own pairs, in the same order.

// The query that holds a row. `starts` ends with the row count.
FUNCTION int query_of(GLOBAL const int* starts, int query_count, int row) {
  int query = 0;
  for (int end = query_count; end - query > 1;) {
    int middle = (query + end) / 2;
    if (starts[middle] <= row) {
      query = middle;
    } else {
      end = middle;
    }
  }
  return query;
}

// Rises as the margin falls, with 0 before -0 and NaN last, as Java sorts.
FUNCTION u32 falling_key(float margin) {
  u32 bits = bits_of_float(margin);
  return margin != margin ? 0xFFFFFFFFu : bits >> 31 ? bits : bits ^ 0x7FFFFFFFu;
}

// A thread for each row, which counts the rows of its query that come before it.
KERNEL order_queries(GLOBAL const int* starts, int query_count, GLOBAL const float* margins,
                     int row_count, GLOBAL int* order) {
  int row = thread();
  if (row >= row_count) {
    return;
  }
  int query = query_of(starts, query_count, row);
  u32 key = falling_key(margins[row]);
  int place = starts[query];
  for (int other = starts[query], end = starts[query + 1]; other < end; other++) {
    u32 other_key = falling_key(margins[other]);
    place += other_key < key || (other_key == key && other < row);
  }
  order[place] = row;
}

// A thread for each place in `order`.
KERNEL derive_lambdas(GLOBAL const int* starts, int query_count, GLOBAL const float* margins,
                      int row_count, GLOBAL const int* order, GLOBAL const float* gains,
                      GLOBAL const double* discounts, GLOBAL Pair* pairs) {
  if (thread() >= row_count) {
    return;
  }
  int query = query_of(starts, query_count, thread());
  int start = starts[query];
  int rank = thread() - start;
  int row = order[thread()];
  int end = rank < TOP_RANKS ? starts[query + 1] - start : TOP_RANKS;
  Pair pair = {0, 0};
  for (int other_rank = 0; other_rank < end; other_rank++) {
    int other = order[start + other_rank];
    double gap = (double) gains[row] - gains[other];
    if (gap != 0) {
      double change = magnitude(gap) * magnitude(discounts[rank] - discounts[other_rank]);
      double lead = (double) margins[row] - margins[other];
      double wrong = 1 / (1 + portable_exp(gap > 0 ? lead : -lead));
      float pull = (float) (change * wrong);
      pair.gradient = gap > 0 ? pair.gradient - pull : pair.gradient + pull;
      pair.hessian += (float) (change * wrong * (1 - wrong));
    }
  }
  pairs[row] = pair;
}
