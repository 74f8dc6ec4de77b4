// Sending rows down splits: a leaf's rows to its children, and every row to its leaf.

// A node of a BinTree. A leaf's `left` is 0.
typedef struct {
  u32 left_bins[8];
  int feature;
  int left;
  float value;
} BinNode;

// 0 for the left.
FUNCTION int side_of(GLOBAL const u8* row, Column column, GLOBAL const u32* left_bins) {
  int bin = row[column.byte] >> column.shift & column.mask;
  return ~left_bins[bin >> 5] >> (bin & 31) & 1;
}

// At least a group for each tile. Fills each leaf's range of the next list, with the left rows from
// its start and the right ones from its end, at the cost of two global atomics for a tile.
KERNEL partition_rows(GLOBAL Job* jobs, int first_job, int job_count, GLOBAL const u8* bins,
                      int row_bytes, GLOBAL const Column* columns, GLOBAL const int* sampled,
                      GLOBAL int* lists, int row_count) {
  SHARED u32 tallies[2];
  GLOBAL Job* job =
      jobs + first_job + job_of_tile(jobs + first_job, job_count, PARTITIONED, group());
  int count = (int) job->sums.count;
  int first = (group() - job->first_tiles[PARTITIONED]) * ROWS_PER_THREAD * group_size();
  if (first >= count) {
    return;
  }
  clear_local(tallies, 2);
  Column column = columns[job->split.feature];
  GLOBAL const int* from = list_at(job->depth, sampled, lists, row_count) + job->start;
  int rows[ROWS_PER_THREAD];
  // Twice a row's place among the tile's rows of its side, plus the side.
  u32 places[ROWS_PER_THREAD];
  FOR_EACH_ROW_OF_THREAD(k) {
    int at = first + k * group_size() + lane();
    rows[k] = at < count ? from[at] : NONE;
    places[k] = 0;
    if (rows[k] != NONE) {
      int side = side_of(bins + (i64) rows[k] * row_bytes, column, job->split.left_bins);
      places[k] = 2 * add_local(tallies + side, 1u) + side;
    }
  }
  sync_group();
  for (int side = lane(); side < 2; side += group_size()) {
    tallies[side] = add_global(job->placed + side, tallies[side]);
  }
  sync_group();
  GLOBAL int* into = lists + ((job->depth + 1) & 1) * row_count + job->start;
  FOR_EACH_ROW_OF_THREAD(k) {
    if (rows[k] != NONE) {
      int place = tallies[places[k] & 1] + places[k] / 2;
      into[places[k] & 1 ? count - 1 - place : place] = rows[k];
    }
  }
}

// A thread for each row, sampled or not. `nodes` are those from `first_node` up to `end_node`. A
// larger tree takes several launches, between which each row waits at its node in `reached`.
KERNEL add_tree(GLOBAL const u8* bins, int row_bytes, int row_count, GLOBAL const Column* columns,
                GLOBAL const BinNode* nodes, int first_node, int end_node, GLOBAL int* reached,
                int output, int outputs, GLOBAL float* margins) {
  int row = thread();
  if (row >= row_count) {
    return;
  }
  int at = first_node == 0 ? 0 : reached[row];
  while (at >= first_node && at < end_node) {
    GLOBAL const BinNode* node = nodes + (at - first_node);
    if (node->left == 0) {
      margins[row * outputs + output] += node->value;
      at = NONE;
    } else {
      at = node->left
          + side_of(bins + (i64) row * row_bytes, columns[node->feature], node->left_bins);
    }
  }
  reached[row] = at;
}
