// A leaf's best split on one feature, with exactly the choices of SplitSearch. Once all cuts are
// judged, one thread picks among them in the CPU's order, since with rounding the best of several
// near ties depends on that order.

// A gain below this share of the leaf's own is rounding error.
#define NOISE 1e-12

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
FUNCTION Best among_numbers(LOCAL const Search* search, LOCAL const Board* board, int first,
                            Best best) {
  int end = first + search->bin_count;
  if (search->rules.unconstrained) {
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
FUNCTION Best among_categories(LOCAL const Search* search, LOCAL const Board* board, int first,
                               Best best) {
  i64 last_tried = 0;
  int apart = search->rules.group_rows;
  for (int cut = first; run_of(search, cut).to > 0; cut++) {
    i64 left = sums_of(board, run_of(search, cut)).count;
    if (!search->ordered
        || (left - last_tried >= apart && search->leaf.sums.count - left >= apart)) {
      last_tried = left;
      best = better_of(best, board, cut);
    }
  }
  return best;
}

FUNCTION int best_cut(LOCAL const Search* search, LOCAL const Board* board) {
  Best best = {NONE, 0, search->gain_to_beat};
  for (int first = 0; first < CUTS; first += SERIES_CUTS) {
    if (search->traits.categorical) {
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
FUNCTION bool missing_goes_left(LOCAL const Search* search, LOCAL const Board* board, Run run) {
  if (rows_at(board, board->places[MISSING_BIN]) > 0) {
    return holds(board, run, MISSING_BIN);
  }
  if (search->traits.absent_bin != MISSING_BIN || search->traits.categorical) {
    return holds(board, run, search->traits.absent_bin);
  }
  return 2 * sums_of(board, run).count > search->leaf.sums.count;
}

FUNCTION void write_split(LOCAL const Search* search, LOCAL const Board* board,
                          GLOBAL Split* split) {
  Run run = run_of(search, board->best_cut);
  bool missing_left = missing_goes_left(search, board, run);
  // A forest sends unknown categories right, and they share the bin of missing values.
  bool flipped = search->traits.categorical && missing_left;
  for (int word = lane(); word < 8; word += group_size()) {
    u32 bits = 0;
    for (int bin = 32 * word; bin < 32 * (word + 1) && bin < search->bin_count; bin++) {
      bool left = bin == MISSING_BIN ? missing_left : holds(board, run, bin);
      bits |= (u32) (left != flipped) << (bin & 31);
    }
    split->left_bins[word] = bits;
  }
  if (lane() == 0) {
    Child leaf = search->leaf;
    RowSums left = sums_of(board, run);
    if (flipped) {
      left = sums_minus(leaf.sums, left);
    }
    split->left = left;
    split->gain = board->gains[board->best_cut];
    split->left_value = newton_value(search->rules, left, search->l2, leaf.low, leaf.high);
    split->right_value =
        newton_value(search->rules, sums_minus(leaf.sums, left), search->l2, leaf.low, leaf.high);
    split->agreement = board->agreements[board->best_cut];
    split->direction = search->traits.direction;
    split->job = NONE;
  }
}

FUNCTION void begin_search(LOCAL Search* search, Rules rules, Child leaf, Traits traits,
                           int bin_count, int era_count) {
  search->rules = rules;
  search->leaf = leaf;
  search->traits = traits;
  search->bin_count = bin_count;
  search->era_count = era_count;
  search->ordered = traits.categorical && bin_count > MAX_ONE_AGAINST_REST + 1;
  search->place_count = search->ordered ? 0 : bin_count;
  search->l2 = search->ordered ? rules.l2 + CATEGORY_L2 : rules.l2;
  search->parent_gain = newton_gain(rules, leaf.sums, rules.l2, leaf.value);
  search->gain_to_beat = rules.min_gain + NOISE * magnitude(search->parent_gain);
}

// A group for each feature of each child of each job, which fills its place in `candidates`. The
// first of the `masks` has the tree's features. Each child's own follow, if `own_masks`.
KERNEL search_splits(GLOBAL const Job* jobs, int first_job, GLOBAL const Rules* rules,
                     GLOBAL const Column* columns, GLOBAL const Traits* traits, int feature_count,
                     GLOBAL const u32* masks, int own_masks, GLOBAL const RowSums* pool,
                     int era_count, int era_bins, GLOBAL Split* candidates) {
  SHARED Search search[1];
  SHARED Board board[1];
  int child = group() / feature_count;
  int feature = group() % feature_count;
  GLOBAL const u32* mask = masks + own_masks * (1 + child) * ((feature_count + 31) / 32);
  GLOBAL Split* split = candidates + group();
  Child leaf = child_of(jobs + first_job + child / 2, child % 2);
  // An idle group still passes the barriers, as PoCL miscompiles an early return here.
  bool wanted =
      mask[feature / 32] >> (feature & 31) & 1 && may_split(*rules, leaf.depth, leaf.sums.count);
  int cuts = wanted ? CUTS : 0;
  GLOBAL const RowSums* bins =
      pool + (i64) leaf.slot * era_count * era_bins + columns[feature].first_bin;
  if (lane() == 0) {
    begin_search(search, *rules, leaf, traits[feature], wanted ? columns[feature].bin_count : 0,
                 era_count);
  }
  for (int cut = lane(); cut < cuts; cut += group_size()) {
    board->agreements[cut] = 0;
    board->gains[cut] = 0;
  }
  sync_group();
  place_bins(search, board, bins, era_bins);
  // Each era that votes has a turn on the board, and then all of them together.
  int voters = wanted && era_count > 1 ? era_count : 0;
  for (int era = 0; era <= voters; era++) {
    bool pooled = era == voters;
    sum_places(board, bins + (pooled ? 0 : era * era_bins), search->bin_count,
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
