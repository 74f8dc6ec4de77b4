// A leaf's best split on one feature, with exactly the choices of SplitSearch and EraVotes.
//
// A group puts the feature's bins in order and sums them from the left. The left side of every cut
// is then a run of places, so the threads judge all cuts at once. One thread picks among those
// verdicts in the CPU's order, since with rounding the best of several near ties depends on it.
//
//   Feature                 Cut i of series 0        Cut i of series 1
//   Numbers                 Places 1 to i            The same and place 0, the missing values
//   A few categories        Place i alone
//   Ordered categories      The first i + 1 places   The last i + 1 places

#define SERIES_CUTS 256
#define CUTS (2 * SERIES_CUTS)

// A gain below this share of the leaf's own is rounding error.
#define NOISE 1e-12

// As DeviceSearch.Feature.
typedef struct {
  int categorical;
  int absent_bin;
  int direction;
} Traits;

// What a group knows of its leaf and feature.
typedef struct {
  Rules rules;
  Child leaf;
  Traits traits;
  int bin_count;
  int era_count;
  bool ordered;
  // How many places take part: all but those of rare ordered categories.
  int place_count;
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
  u32 place_count;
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

FUNCTION Run run_of(Search search, int cut) {
  int series = cut / SERIES_CUTS;
  int i = cut % SERIES_CUTS;
  int count = search.place_count;
  Run run = {0, 0};
  if (!search.traits.categorical && i > 0 && i < count) {
    run.from = 1 - series;
    run.to = i + 1;
  } else if (search.ordered && i < MAX_LEFT_CATEGORIES && i < (count + 1) / 2) {
    run.from = series == 0 ? 0 : count - 1 - i;
    run.to = series == 0 ? i + 1 : count;
  } else if (search.traits.categorical && !search.ordered && series == 0 && i < count) {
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
FUNCTION void place_bins(Search search, LOCAL Board* board, GLOBAL const RowSums* bins, int era_bins) {
  clear_local(&board->place_count, 1);
  int min_rows =
      search.rules.group_rows < MIN_CATEGORY_ROWS ? search.rules.group_rows : MIN_CATEGORY_ROWS;
  for (int bin = lane(); search.ordered && bin < search.bin_count; bin += group_size()) {
    RowSums sums = over_eras(bins + bin, search.era_count, era_bins);
    board->keys[bin] = (i64) ~SIGN_BIT;
    if (sums.count >= min_rows) {
      u64 bits = bits_of_double(free_value(search.rules, sums, CATEGORY_L2));
      board->keys[bin] = (i64) (bits & SIGN_BIT ? bits ^ ~SIGN_BIT : bits);
      add_local(&board->place_count, 1u);
    }
  }
  sync_group();
  for (int bin = lane(); bin < search.bin_count; bin += group_size()) {
    int place = bin;
    if (search.ordered) {
      for (int other = 0; other < bin; other++) {
        place -= board->keys[other] > board->keys[bin];
      }
      for (int other = bin + 1; other < search.bin_count; other++) {
        place += board->keys[other] < board->keys[bin];
      }
    }
    board->places[bin] = (u8) place;
  }
}

// Fills `before` from `era_count` eras. Every thread of the group must call this.
FUNCTION void sum_places(LOCAL Board* board, GLOBAL const RowSums* bins, int bin_count, int era_count,
                         int era_bins) {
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
FUNCTION void vote(Search search, LOCAL Board* board, int cut) {
  Rules rules = search.rules;
  RowSums all = board->before[search.bin_count];
  RowSums left = sums_of(board, run_of(search, cut));
  RowSums right = sums_minus(all, left);
  if (allows_part(rules, left, search.era_count) && allows_part(rules, right, search.era_count)) {
    double left_value = free_value(rules, left, search.l2);
    double right_value = free_value(rules, right, search.l2);
    board->agreements[cut] += (left_value > right_value) - (left_value < right_value);
    board->gains[cut] += newton_gain(rules, left, search.l2, left_value)
        + newton_gain(rules, right, search.l2, right_value)
        - newton_gain(rules, all, search.l2, free_value(rules, all, search.l2));
  }
}

FUNCTION void judge(Search search, LOCAL Board* board, int cut) {
  Rules rules = search.rules;
  Child leaf = search.leaf;
  Run run = run_of(search, cut);
  RowSums left = sums_of(board, run);
  RowSums right = sums_minus(leaf.sums, left);
  int votes = board->agreements[cut];
  board->agreements[cut] = NONE;
  board->flags[cut] = allows_leaf(rules, right) ? 0 : RIGHT_TOO_SMALL;
  if (run.to == 0 || !allows_leaf(rules, left) || !allows_leaf(rules, right)
      || (!search.traits.categorical && rows_at(board, run.to - 1) == 0)) {
    return;
  }
  double left_value = newton_value(rules, left, search.l2, leaf.low, leaf.high);
  double right_value = newton_value(rules, right, search.l2, leaf.low, leaf.high);
  bool within = left_value > leaf.low && left_value < leaf.high
      && right_value > leaf.low && right_value < leaf.high;
  board->flags[cut] = ELIGIBLE | (within ? WITHIN_BOUNDS : 0);

  double gain = newton_gain(rules, left, search.l2, left_value)
      + newton_gain(rules, right, search.l2, right_value) - search.parent_gain;
  int agreement = 0;
  if (search.era_count > 1) {
    gain = board->gains[cut] / search.era_count;
    agreement = votes < 0 ? -votes : votes;
    if (!(gain > search.gain_to_beat && agreement >= rules.era_agreement * search.era_count)) {
      agreement = NONE;
    }
  }
  board->gains[cut] = gain;
  board->agreements[cut] =
      search.traits.direction * (right_value - left_value) < 0 ? NONE : agreement;

  double l2 = rules.l2 / rules.hessian_unit;
  double left_gradient = (double) left.gradient;
  double right_gradient = (double) right.gradient;
  double left_curve = left.hessian + l2;
  double right_curve = right.hessian + l2;
  board->numerators[cut] =
      left_gradient * left_gradient * right_curve + right_gradient * right_gradient * left_curve;
  board->denominators[cut] = left_curve * right_curve;
}

typedef struct {
  int cut;
  int agreement;
  double gain;
} Best;

FUNCTION Best better_of(Best best, LOCAL const Board* board, int cut) {
  Best other = {cut, board->agreements[cut], board->gains[cut]};
  if (other.agreement == best.agreement ? other.gain > best.gain
                                        : other.agreement > best.agreement) {
    return other;
  }
  return best;
}

// As SplitSearch.lastLeftBin, for the series that starts at `first`.
FUNCTION Best among_numbers(Search search, LOCAL const Board* board, int first, Best best) {
  int end = first + search.bin_count;
  if (search.rules.unconstrained) {
    double score = 0;
    int chosen = NONE;
    for (int cut = first + 1; cut < end && !(board->flags[cut] & RIGHT_TOO_SMALL); cut++) {
      if (board->flags[cut] & ELIGIBLE
          && board->numerators[cut] > score * board->denominators[cut]) {
        score = board->numerators[cut] / board->denominators[cut];
        chosen = cut;
      }
    }
    if (chosen == NONE) {
      return best;
    }
    if (board->flags[chosen] & WITHIN_BOUNDS) {
      return better_of(best, board, chosen);
    }
  }
  for (int cut = first + 1; cut < end; cut++) {
    best = better_of(best, board, cut);
  }
  return best;
}

// Cuts of ordered categories are `group_rows` rows apart at least.
FUNCTION Best among_categories(Search search, LOCAL const Board* board, int first, Best best) {
  i64 last_tried = 0;
  int apart = search.rules.group_rows;
  for (int cut = first; run_of(search, cut).to > 0; cut++) {
    i64 left = sums_of(board, run_of(search, cut)).count;
    if (!search.ordered || (left - last_tried >= apart && search.leaf.sums.count - left >= apart)) {
      last_tried = left;
      best = better_of(best, board, cut);
    }
  }
  return best;
}

FUNCTION int best_cut(Search search, LOCAL const Board* board) {
  Best best = {NONE, 0, search.gain_to_beat};
  for (int first = 0; first < CUTS; first += SERIES_CUTS) {
    if (search.traits.categorical) {
      best = among_categories(search, board, first, best);
    } else if (first == 0 || rows_at(board, MISSING_BIN) > 0) {
      best = among_numbers(search, board, first, best);
    }
  }
  return best.cut;
}

FUNCTION bool holds(LOCAL const Board* board, Run run, int bin) {
  return board->places[bin] >= run.from && board->places[bin] < run.to;
}

// Where the leaf has no missing values, they go with the bin of absent entries. If that is their
// own, a number's go with the most rows.
FUNCTION bool missing_goes_left(Search search, LOCAL const Board* board, Run run) {
  if (rows_at(board, board->places[MISSING_BIN]) > 0) {
    return holds(board, run, MISSING_BIN);
  }
  if (search.traits.absent_bin != MISSING_BIN || search.traits.categorical) {
    return holds(board, run, search.traits.absent_bin);
  }
  return 2 * sums_of(board, run).count > search.leaf.sums.count;
}

FUNCTION void write_split(Search search, LOCAL const Board* board, GLOBAL Split* split) {
  Run run = run_of(search, board->best_cut);
  bool missing_left = missing_goes_left(search, board, run);
  // A forest sends unknown categories right, and they share the bin of missing values.
  bool flipped = search.traits.categorical && missing_left;
  for (int word = lane(); word < 8; word += group_size()) {
    u32 bits = 0;
    for (int bin = 32 * word; bin < 32 * (word + 1) && bin < search.bin_count; bin++) {
      bool left = bin == MISSING_BIN ? missing_left : holds(board, run, bin);
      bits |= (u32) (left != flipped) << (bin & 31);
    }
    split->left_bins[word] = bits;
  }
  if (lane() == 0) {
    Child leaf = search.leaf;
    RowSums left = sums_of(board, run);
    if (flipped) {
      left = sums_minus(leaf.sums, left);
    }
    split->left = left;
    split->gain = board->gains[board->best_cut];
    split->left_value = newton_value(search.rules, left, search.l2, leaf.low, leaf.high);
    split->right_value =
        newton_value(search.rules, sums_minus(leaf.sums, left), search.l2, leaf.low, leaf.high);
    split->agreement = board->agreements[board->best_cut];
    split->direction = search.traits.direction;
    split->job = NONE;
  }
}

// A group for each feature of each child of each job, which fills its place in `candidates`. The
// first of the `masks` has the tree's features. Each child's own follow, if `own_masks`.
KERNEL search_splits(GLOBAL const Job* jobs, int first_job, GLOBAL const Rules* rules,
                     GLOBAL const Column* columns, GLOBAL const Traits* traits, int feature_count,
                     GLOBAL const u32* masks, int own_masks, GLOBAL const RowSums* pool,
                     int era_count, int era_bins, GLOBAL Split* candidates) {
  SHARED Board board[1];
  int child = group() / feature_count;
  int feature = group() % feature_count;
  GLOBAL const u32* mask = masks + own_masks * (1 + child) * ((feature_count + 31) / 32);
  GLOBAL Split* split = candidates + group();
  Search search;
  search.rules = *rules;
  search.leaf = child_of(jobs + first_job + child / 2, child % 2);
  // An idle group still passes the barriers, as PoCL miscompiles an early return here.
  bool wanted = mask[feature / 32] >> (feature & 31) & 1
      && may_split(search.rules, search.leaf.depth, search.leaf.sums.count);
  int cuts = wanted ? CUTS : 0;
  search.traits = traits[feature];
  search.bin_count = wanted ? columns[feature].bin_count : 0;
  search.place_count = search.bin_count;
  search.era_count = era_count;
  search.ordered = search.traits.categorical && search.bin_count > MAX_ONE_AGAINST_REST + 1;
  search.l2 = search.ordered ? search.rules.l2 + CATEGORY_L2 : search.rules.l2;
  search.parent_gain =
      newton_gain(search.rules, search.leaf.sums, search.rules.l2, search.leaf.value);
  search.gain_to_beat = search.rules.min_gain + NOISE * magnitude(search.parent_gain);
  GLOBAL const RowSums* bins =
      pool + (i64) search.leaf.slot * era_count * era_bins + columns[feature].first_bin;

  for (int cut = lane(); cut < cuts; cut += group_size()) {
    board->agreements[cut] = 0;
    board->gains[cut] = 0;
  }
  place_bins(search, board, bins, era_bins);
  if (search.ordered) {
    search.place_count = board->place_count;
  }
  // Each era that votes has a turn on the board, and then all of them together.
  int voters = wanted && era_count > 1 ? era_count : 0;
  for (int era = 0; era <= voters; era++) {
    bool pooled = era == voters;
    sum_places(board, bins + (pooled ? 0 : era * era_bins), search.bin_count,
               pooled ? era_count : 1, era_bins);
    for (int cut = lane(); cut < cuts; cut += group_size()) {
      if (pooled) {
        judge(search, board, cut);
      } else {
        vote(search, board, cut);
      }
    }
  }
  sync_group();
  if (lane() == 0) {
    board->best_cut = wanted ? best_cut(search, board) : NONE;
    split->feature = board->best_cut == NONE ? NONE : feature;
  }
  sync_group();
  if (board->best_cut != NONE) {
    write_split(search, board, split);
  }
}
