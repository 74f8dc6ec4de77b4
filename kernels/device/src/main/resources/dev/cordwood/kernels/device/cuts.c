// Judging every cut of one feature in one leaf, by the rules of SplitSearch and EraVotes.
//
// A group puts the feature's bins in order and sums them from the left. The left side of every cut
// is then a run of places, so the threads judge all cuts at once.
//
//   Feature                 Cut i of series 0        Cut i of series 1
//   Numbers                 Places 1 to i            The same and place 0, the missing values
//   A few categories        Place i alone
//   Ordered categories      The first i + 1 places   The last i + 1 places

#define SERIES_CUTS 256
#define CUTS (2 * SERIES_CUTS)

// As DeviceSearch.Feature.
typedef struct {
  int categorical;
  int absent_bin;
  int direction;
} Traits;

// What a group knows of its leaf and feature. It is in local memory, to spare registers.
typedef struct {
  Rules rules;
  Child leaf;
  Traits traits;
  int bin_count;
  int era_count;
  int ordered;
  // How many places take part: all but those of rare ordered categories.
  u32 place_count;
  double l2;
  double parent_gain;
  double gain_to_beat;
} Search;

// What the threads of a group share.
typedef struct {
  // Element p is the sums of the places before p.
  RowSums before[SERIES_CUTS + 1];
  double gains[CUTS];
  // The two sides' G^2 / (H + l2), as a fraction. Only unconstrained numbers have them.
  double numerators[CUTS];
  double denominators[CUTS];
  // Categories are ordered by these.
  i64 keys[SERIES_CUTS];
  // First the eras' votes. Then their agreement, or NONE for a cut that is not allowed.
  int agreements[CUTS];
  u8 flags[CUTS];
  u8 places[SERIES_CUTS];
  int best_cut;
} Board;

// The flags of a cut.
#define RIGHT_TOO_SMALL 1
#define ELIGIBLE 2
#define WITHIN_BOUNDS 4

// The places from `from` up to `to`. It is empty if the feature has no such cut.
typedef struct {
  int from;
  int to;
} Run;

FUNCTION Run run_of(LOCAL const Search* search, int cut) {
  int series = cut / SERIES_CUTS;
  int i = cut % SERIES_CUTS;
  int count = search->place_count;
  Run run = {0, 0};
  if (!search->traits.categorical && i > 0 && i < count) {
    run.from = 1 - series;
    run.to = i + 1;
  } else if (search->ordered && i < MAX_LEFT_CATEGORIES && i < (count + 1) / 2) {
    run.from = series == 0 ? 0 : count - 1 - i;
    run.to = series == 0 ? i + 1 : count;
  } else if (search->traits.categorical && !search->ordered && series == 0 && i < count) {
    run.from = i;
    run.to = i + 1;
  }
  return run;
}

FUNCTION RowSums sums_of(LOCAL const Board* board, Run run) {
  return sums_minus(board->before[run.to], board->before[run.from]);
}

FUNCTION i64 rows_at(LOCAL const Board* board, int place) {
  return board->before[place + 1].count - board->before[place].count;
}

FUNCTION RowSums over_eras(GLOBAL const RowSums* bin, int era_count, int era_bins) {
  RowSums sums = {0, 0, 0};
  for (int era = 0; era < era_count; era++, bin += era_bins) {
    sums.gradient += bin->gradient;
    sums.hessian += bin->hessian;
    sums.count += bin->count;
  }
  return sums;
}

// A stable sort by counting, in the order of Double.compare and with rare categories last. Every
// thread of the group must call this.
FUNCTION void place_bins(LOCAL Search* search, LOCAL Board* board, GLOBAL const RowSums* bins,
                         int era_bins) {
  int min_rows =
      search->rules.group_rows < MIN_CATEGORY_ROWS ? search->rules.group_rows : MIN_CATEGORY_ROWS;
  for (int bin = lane(); search->ordered && bin < search->bin_count; bin += group_size()) {
    RowSums sums = over_eras(bins + bin, search->era_count, era_bins);
    board->keys[bin] = (i64) ~SIGN_BIT;
    if (sums.count >= min_rows) {
      u64 bits = bits_of_double(free_value(search->rules, sums, CATEGORY_L2));
      board->keys[bin] = (i64) (bits & SIGN_BIT ? bits ^ ~SIGN_BIT : bits);
      add_local(&search->place_count, 1u);
    }
  }
  sync_group();
  for (int bin = lane(); bin < search->bin_count; bin += group_size()) {
    int place = bin;
    if (search->ordered) {
      for (int other = 0; other < bin; other++) {
        place -= board->keys[other] > board->keys[bin];
      }
      for (int other = bin + 1; other < search->bin_count; other++) {
        place += board->keys[other] < board->keys[bin];
      }
    }
    board->places[bin] = (u8) place;
  }
}

// Fills `before` from `era_count` eras. Every thread of the group must call this.
FUNCTION void sum_places(LOCAL Board* board, GLOBAL const RowSums* bins, int bin_count,
                         int era_count, int era_bins) {
  sync_group();
  for (int bin = lane(); bin < bin_count; bin += group_size()) {
    board->before[1 + board->places[bin]] = over_eras(bins + bin, era_count, era_bins);
  }
  sync_group();
  for (int field = lane(); field < 3; field += group_size()) {
    LOCAL i64* sums = (LOCAL i64*) board->before + field;
    i64 total = 0;
    sums[0] = 0;
    for (int place = 1; place <= bin_count; place++) {
      total += sums[3 * place];
      sums[3 * place] = total;
    }
  }
  sync_group();
}

// Adds the vote and the gain of the era that is on the board.
FUNCTION void vote(LOCAL const Search* search, LOCAL Board* board, int cut) {
  Rules rules = search->rules;
  RowSums all = board->before[search->bin_count];
  RowSums left = sums_of(board, run_of(search, cut));
  RowSums right = sums_minus(all, left);
  if (allows_part(rules, left, search->era_count) && allows_part(rules, right, search->era_count)) {
    double left_value = free_value(rules, left, search->l2);
    double right_value = free_value(rules, right, search->l2);
    board->agreements[cut] += (left_value > right_value) - (left_value < right_value);
    board->gains[cut] += newton_gain(rules, left, search->l2, left_value)
        + newton_gain(rules, right, search->l2, right_value)
        - newton_gain(rules, all, search->l2, free_value(rules, all, search->l2));
  }
}

FUNCTION void judge(LOCAL const Search* search, LOCAL Board* board, int cut) {
  Rules rules = search->rules;
  Child leaf = search->leaf;
  Run run = run_of(search, cut);
  RowSums left = sums_of(board, run);
  RowSums right = sums_minus(leaf.sums, left);
  int votes = board->agreements[cut];
  board->agreements[cut] = NONE;
  board->flags[cut] = allows_leaf(rules, right) ? 0 : RIGHT_TOO_SMALL;
  if (run.to == 0 || !allows_leaf(rules, left) || !allows_leaf(rules, right)
      || (!search->traits.categorical && rows_at(board, run.to - 1) == 0)) {
    return;
  }
  double left_value = newton_value(rules, left, search->l2, leaf.low, leaf.high);
  double right_value = newton_value(rules, right, search->l2, leaf.low, leaf.high);
  bool within = left_value > leaf.low && left_value < leaf.high
      && right_value > leaf.low && right_value < leaf.high;
  board->flags[cut] = ELIGIBLE | (within ? WITHIN_BOUNDS : 0);

  double gain = newton_gain(rules, left, search->l2, left_value)
      + newton_gain(rules, right, search->l2, right_value) - search->parent_gain;
  int agreement = 0;
  if (search->era_count > 1) {
    gain = board->gains[cut] / search->era_count;
    // Oclgrind lacks the instruction for an integer's magnitude.
    agreement = (int) magnitude(votes);
    if (!(gain > search->gain_to_beat && agreement >= rules.era_agreement * search->era_count)) {
      agreement = NONE;
    }
  }
  board->gains[cut] = gain;
  board->agreements[cut] =
      search->traits.direction * (right_value - left_value) < 0 ? NONE : agreement;

  double l2 = rules.l2 / rules.hessian_unit;
  double left_gradient = (double) left.gradient;
  double right_gradient = (double) right.gradient;
  double left_curve = left.hessian + l2;
  double right_curve = right.hessian + l2;
  board->numerators[cut] =
      left_gradient * left_gradient * right_curve + right_gradient * right_gradient * left_curve;
  board->denominators[cut] = left_curve * right_curve;
}
