// Jobs, which all kernels that grow a tree share. A job splits one leaf and searches its two
// children, and a pass is one launch of each kernel over several jobs. JobTable writes them.

#define NONE (-1)

typedef struct {
  i64 gradient;
  i64 hessian;
  i64 count;
} RowSums;

// A feature's place in a row and in a histogram, as in BinLayout.
typedef struct {
  int byte;
  int shift;
  int mask;
  int first_bin;
  int bin_count;
} Column;

// The best split that was found for a leaf. It is all that the host reads.
typedef struct {
  u32 left_bins[8];
  RowSums left;
  double gain;
  double left_value;
  double right_value;
  // NONE if the leaf has no split.
  int feature;
  int agreement;
  // The feature's monotone constraint.
  int direction;
  // The job that the device has set itself to make this split, or NONE.
  int job;
} Split;

// A job without rows is idle. The root is the left child of a job that sends all its rows left.
typedef struct {
  Split split;
  RowSums sums;
  double low;
  double high;
  int depth;
  // The leaf's rows are `sums.count` places from here in the list of its depth.
  int start;
  // Each child's histogram, or NONE.
  int slots[2];
  // The side whose slot holds the parent's histogram, and is subtracted from; or NONE.
  int derived;
  // How many tiles the earlier jobs of the pass have: to partition, and to build histograms of.
  int first_tiles[2];
  // How many rows have been sent to each side.
  u32 placed[2];
  // For the smaller child, if the device gives this job its work.
  int spare_slot;
} Job;

#define PARTITIONED 0
#define BUILT 1

// As OpenLeaf.
typedef struct {
  RowSums sums;
  double value;
  double low;
  double high;
  int depth;
  int start;
  int slot;
} Child;

FUNCTION RowSums sums_minus(RowSums whole, RowSums part) {
  RowSums rest = {whole.gradient - part.gradient, whole.hessian - part.hessian,
               whole.count - part.count};
  return rest;
}

// Side 0 is the left.
FUNCTION Child child_of(GLOBAL const Job* job, int side) {
  double middle = (job->split.left_value + job->split.right_value) / 2;
  int direction = side == 0 ? -job->split.direction : job->split.direction;
  Child child;
  child.sums = job->split.left;
  if (side == 1) {
    child.sums = sums_minus(job->sums, job->split.left);
  }
  child.value = side == 0 ? job->split.left_value : job->split.right_value;
  child.low = direction > 0 ? middle : job->low;
  child.high = direction < 0 ? middle : job->high;
  child.depth = job->depth + 1;
  child.start = job->start + (side == 0 ? 0 : (int) job->split.left.count);
  child.slot = job->slots[side];
  return child;
}

// The root's list is never written, so it serves every tree of a round. Deeper leaves take turns
// between the two halves of `lists`.
FUNCTION GLOBAL const int* list_at(int depth, GLOBAL const int* sampled, GLOBAL const int* lists,
                                   int row_count) {
  return depth == 0 ? sampled : lists + (depth & 1) * row_count;
}

// A tile is the rows of one group, which its threads hold in registers.
FUNCTION int tiles_of(i64 rows, int tile_rows) {
  return (int) (((u32) rows + tile_rows - 1) / tile_rows);
}

FUNCTION int built_tiles(GLOBAL const Job* job, int side, int tile_rows) {
  return side == job->derived ? 0 : tiles_of(child_of(job, side).sums.count, tile_rows);
}

// The last job whose tiles of this `kind` start at or before `tile`.
FUNCTION int job_of_tile(GLOBAL const Job* jobs, int job_count, int kind, int tile) {
  int job = 0;
  for (int end = job_count; end - job > 1;) {
    int middle = (job + end) / 2;
    if (jobs[middle].first_tiles[kind] <= tile) {
      job = middle;
    } else {
      end = middle;
    }
  }
  return job;
}

// Unrolled, so that arrays which `k` indexes stay in registers.
#define FOR_EACH_ROW_OF_THREAD(k) _Pragma("GCC unroll 16") for (int k = 0; k < ROWS_PER_THREAD; k++)
