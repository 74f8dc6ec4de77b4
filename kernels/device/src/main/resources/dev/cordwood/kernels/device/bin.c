// Binning, by the rules of FeatureCuts and BinLayout.

typedef struct {
  int column;
  int word;
  int shift;
  int first_cut;
  int cut_count;
  int categorical;
} BinnedFeature;

FUNCTION u32 bin_of(double x, GLOBAL const double* cuts, int count, bool categorical) {
  int below = 0;
  for (int end = count; below < end;) {
    int middle = (below + end) / 2;
    if (cuts[middle] < x) {
      below = middle + 1;
    } else {
      end = middle;
    }
  }
  bool known = categorical ? below < count && cuts[below] == x : x == x;
  return known ? below + 1 : MISSING_BIN;
}

// A thread for each row. `features` are in the order of the words that they go to. `cells` are rows
// `row_stride` apart, or if that is 0, a column for each of the `features` in turn.
KERNEL bin_rows(GLOBAL const double* cells, int row_count, int wide, int row_stride,
                GLOBAL const BinnedFeature* features, int feature_count,
                GLOBAL const double* cuts, int row_words, int first_row, GLOBAL u32* bins) {
  int row = thread();
  if (row >= row_count) {
    return;
  }
  u32 word = 0;
  for (int i = 0; i < feature_count; i++) {
    BinnedFeature feature = features[i];
    int cell = row_stride == 0 ? i * row_count + row : row * row_stride + feature.column;
    double x = wide ? cells[cell] : ((GLOBAL const float*) cells)[cell];
    u32 bin = bin_of(x, cuts + feature.first_cut, feature.cut_count, feature.categorical);
    word |= bin << feature.shift;
    if (i + 1 == feature_count || features[i + 1].word != feature.word) {
      bins[(i64) (first_row + row) * row_words + feature.word] = word;
      word = 0;
    }
  }
}

// Any number of groups. Moves the bins that a device keeps to a larger buffer.
KERNEL copy_words(GLOBAL const u32* from, i64 count, GLOBAL u32* to) {
  for (i64 i = thread(); i < count; i += group_count() * group_size()) {
    to[i] = from[i];
  }
}
