// Histograms. A group reads the numbers and gradients of a tile of rows once, into registers. Then,
// for each 32-bit word of their bins, it sums them in local memory and adds that to the leaf's
// histogram. It counts whole bytes, so two 4-bit features cost what one does, and are told apart
// only at the end. All histograms lie in one pool, `slot_bins` apart.

// Where a byte's one or two features have their bin 0 in a histogram, or -1.
typedef struct {
  int low_start;
  int low_mask;
  int high_start;
} ByteFeatures;

// A word that holds a feature of this tree.
typedef struct {
  int index;
  ByteFeatures bytes[4];
} Word;

// An odd number of words, which spreads the bins over the banks of local memory.
typedef struct {
  u32 gradient[2];
  u32 hessian[2];
  u32 count;
} LocalSums;

// One bin in the layout of Histograms.
typedef struct {
  u32 gradient[2];
  u32 hessian[2];
  u32 count[2];
} BinSums;

#define HISTOGRAM_PARAMETERS                                                                  \
  GLOBAL const Job* jobs, int first_job, int job_count, GLOBAL const u32* bins,               \
  int row_words, GLOBAL const Word* words, int word_count, GLOBAL const Pair* pairs,          \
  int first_pair, float gradient_factor, float hessian_factor, GLOBAL const int* sampled,     \
  GLOBAL const int* lists, int row_count, GLOBAL BinSums* pool, int slot_bins

// What one group sums: the first of `count` rows from `start` on in the list of a depth, as far as
// its tile goes, for every `word_step`th word.
typedef struct {
  int depth;
  int start;
  int count;
  int slot;
  int first_word;
  int word_step;
} Tile;

// A tile has one group, unless there are too few tiles to fill the device: then spare groups share
// out its words.
FUNCTION Tile tile_of_group(GLOBAL const Job* jobs, int job_count, int word_count) {
  int tile_rows = ROWS_PER_THREAD * group_size();
  GLOBAL const Job* last = jobs + job_count - 1;
  int tiles =
      last->first_tiles[BUILT] + built_tiles(last, 0, tile_rows) + built_tiles(last, 1, tile_rows);
  int sharing = tiles == 0 ? 1 : group_count() / tiles;
  sharing = sharing < word_count ? sharing : word_count;
  int number = group() / sharing;
  GLOBAL const Job* job = jobs + job_of_tile(jobs, job_count, BUILT, number);
  int own = number - job->first_tiles[BUILT];
  int left_tiles = built_tiles(job, 0, tile_rows);
  Child child = child_of(job, own < left_tiles ? 0 : 1);
  int first = (own < left_tiles ? own : own - left_tiles) * tile_rows;
  Tile tile = {child.depth, child.start + first,
               number < tiles ? (int) child.sums.count - first : 0,
               child.slot, group() % sharing, sharing};
  return tile;
}

FUNCTION bool is_used(GLOBAL const ByteFeatures* features) {
  return features->low_start >= 0 || features->high_start >= 0;
}

FUNCTION void add_to_bin(GLOBAL BinSums* bin, i64 gradient, i64 hessian, u32 count) {
  add_wide_global(bin->gradient, gradient);
  add_wide_global(bin->hessian, hessian);
  add_global(bin->count, count);
}

FUNCTION void add_to_features(GLOBAL BinSums* histogram, GLOBAL const ByteFeatures* features,
                              u32 byte, i64 gradient, i64 hessian, u32 count) {
  if (features->low_start >= 0) {
    int bin = features->low_start + (byte & features->low_mask);
    add_to_bin(histogram + bin, gradient, hessian, count);
  }
  if (features->high_start >= 0) {
    add_to_bin(histogram + features->high_start + (byte >> 4), gradient, hessian, count);
  }
}

// `used` has a bit for each byte that holds a feature of this tree.
FUNCTION void add_to_word(LOCAL LocalSums* sums, u32 used, u32 packed, int gradient, int hessian) {
  for (int step = 0; step < 4; step++) {
    // Neighbouring threads start at different bytes, so fewer of them meet in a common bin.
    int byte = (step + lane()) & 3;
    if (used >> byte & 1) {
      LOCAL LocalSums* bin = sums + byte * 256 + (packed >> 8 * byte & 0xFF);
      add_wide_local(bin->gradient, gradient);
      add_wide_local(bin->hessian, hessian);
      add_local(&bin->count, 1u);
    }
  }
}

FUNCTION i64 wide_value(LOCAL const u32* words) {
  return (i64) ((u64) words[1] << 32 | words[0]);
}

// At least a group for each tile.
KERNEL build_histograms(HISTOGRAM_PARAMETERS) {
  SHARED LocalSums sums[4 * 256];
  Tile tile = tile_of_group(jobs + first_job, job_count, word_count);
  if (tile.count == 0) {
    return;
  }
  GLOBAL const int* list = list_at(tile.depth, sampled, lists, row_count) + tile.start;
  int rows[ROWS_PER_THREAD];
  int gradients[ROWS_PER_THREAD];
  int hessians[ROWS_PER_THREAD];
  FOR_EACH_ROW_OF_THREAD(k) {
    int at = k * group_size() + lane();
    rows[k] = NONE;
    gradients[k] = 0;
    hessians[k] = 0;
    if (at < tile.count) {
      rows[k] = list[at];
      Pair pair = pairs[first_pair + rows[k]];
      gradients[k] = (int) (pair.gradient * gradient_factor);
      hessians[k] = (int) (pair.hessian * hessian_factor);
    }
  }

  for (int i = tile.first_word; i < word_count; i += tile.word_step) {
    clear_local((LOCAL u32*) sums, sizeof(sums) / 4);
    GLOBAL const Word* word = words + i;
    GLOBAL const u32* column = bins + word->index;
    u32 used = 0;
    for (int byte = 0; byte < 4; byte++) {
      used |= is_used(word->bytes + byte) << byte;
    }
    // A compiler cannot know that this is 0. That keeps it from hoisting what it derives from each
    // row's gradients out of the loop, for which there are not enough registers.
    int zero = word->index >> 31;
    FOR_EACH_ROW_OF_THREAD(k) {
      if (rows[k] != NONE) {
        add_to_word(sums, used, column[(i64) rows[k] * row_words], gradients[k] | zero,
                    hessians[k] | zero);
      }
    }
    sync_group();
    for (int at = lane(); at < 4 * 256; at += group_size()) {
      if (sums[at].count != 0) {
        add_to_features(pool + (i64) tile.slot * slot_bins, word->bytes + at / 256, at % 256,
                        wide_value(sums[at].gradient), wide_value(sums[at].hessian),
                        sums[at].count);
      }
    }
    sync_group();
  }
}

// A histogram for each era is too large for local memory, and its many bins seldom collide.
KERNEL build_era_histograms(HISTOGRAM_PARAMETERS, GLOBAL const int* eras, int era_bins) {
  Tile tile = tile_of_group(jobs + first_job, job_count, word_count);
  GLOBAL const int* list = list_at(tile.depth, sampled, lists, row_count) + tile.start;
  for (int at = lane(); at < tile.count && at < ROWS_PER_THREAD * group_size();
       at += group_size()) {
    int row = list[at];
    Pair pair = pairs[first_pair + row];
    GLOBAL BinSums* histogram = pool + (i64) tile.slot * slot_bins + eras[row] * era_bins;
    for (int i = tile.first_word; i < word_count; i += tile.word_step) {
      u32 packed = bins[(i64) row * row_words + words[i].index];
      for (int byte = 0; byte < 4; byte++) {
        add_to_features(histogram, words[i].bytes + byte, packed >> 8 * byte & 0xFF,
                        (int) (pair.gradient * gradient_factor),
                        (int) (pair.hessian * hessian_factor), 1);
      }
    }
  }
}

// The same number of groups for each job.
#define FOR_EACH_SUM_OF_JOB(i, length)                                    \
  for (int i = group() / job_count * group_size() + lane(); i < (length); \
       i += group_count() / job_count * group_size())

KERNEL clear_histograms(GLOBAL const Job* jobs, int first_job, int job_count, GLOBAL i64* pool,
                        int length) {
  GLOBAL const Job* job = jobs + first_job + group() % job_count;
  for (int side = 0; side < 2; side++) {
    if (side != job->derived && job->slots[side] != NONE) {
      GLOBAL i64* histogram = pool + (i64) job->slots[side] * length;
      FOR_EACH_SUM_OF_JOB(i, length) {
        histogram[i] = 0;
      }
    }
  }
}

// The larger child's histogram is its parent's less the smaller child's.
KERNEL subtract_histograms(GLOBAL const Job* jobs, int first_job, int job_count, GLOBAL i64* pool,
                           int length) {
  GLOBAL const Job* job = jobs + first_job + group() % job_count;
  if (job->derived != NONE) {
    GLOBAL i64* whole = pool + (i64) job->slots[job->derived] * length;
    GLOBAL const i64* part = pool + (i64) job->slots[1 - job->derived] * length;
    FOR_EACH_SUM_OF_JOB(i, length) {
      whole[i] -= part[i];
    }
  }
}

// One group. Adds up one feature's bins in all eras of slot 0, which gives the leaf's own sums.
KERNEL total_histogram(GLOBAL const RowSums* pool, int first_bin, int bin_count, int era_count,
                       int era_bins, GLOBAL i64* total) {
  SHARED u32 sums[3 * 2];
  clear_local(sums, 3 * 2);
  for (int i = lane(); i < era_count * bin_count; i += group_size()) {
    RowSums bin = pool[i / bin_count * era_bins + first_bin + i % bin_count];
    add_wide_local(sums, bin.gradient);
    add_wide_local(sums + 2, bin.hessian);
    add_wide_local(sums + 4, bin.count);
  }
  sync_group();
  for (int i = lane(); i < 3; i += group_size()) {
    total[i] = wide_value(sums + 2 * i);
  }
}
