// Scoring. Each thread takes one row through the trees in order, so it adds leaves exactly as the
// CPU does. A group's threads are on the same tree at about the same time and share its nodes in
// the cache. PlainWalk and Arithmetic define what must come out.

typedef struct {
  u32 value;
  u32 link;
  u32 tag;
} Node;

typedef struct {
  int root;
  int output;
  int run;
} Tree;

typedef struct {
  GLOBAL const Node* nodes;
  GLOBAL const double* thresholds;
  GLOBAL const int* set_ends;
  GLOBAL const double* set_members;
  GLOBAL const int* linear_ends;
  GLOBAL const int* linear_features;
  GLOBAL const double* linear_weights;
  int has_thresholds;
  int category_rule;
} Forest;

// One thread's view of a chunk that is stored by column, as doubles if it is wide. The first
// features are also in the group's tile, where each thread keeps to its own bank.
typedef struct {
  GLOBAL const double* cells;
  LOCAL double* tile;
  int index;
  int count;
  int wide;
  int tiled_features;
} Row;

// OpenCL 1.2 cannot pass pointers to a kernel inside a structure.
#define FOREST_PARAMETERS                                                                   \
  GLOBAL const Node* nodes, GLOBAL const double* thresholds, GLOBAL const int* set_ends,    \
  GLOBAL const double* set_members, GLOBAL const float* leaf_vectors,                       \
  GLOBAL const int* linear_ends, GLOBAL const int* linear_features,                         \
  GLOBAL const double* linear_weights, GLOBAL const Tree* trees,                            \
  GLOBAL const double* base_margins, int tree_count, int output_count, int has_thresholds,  \
  int category_rule
#define FOREST_FIELDS                                                                     \
  nodes, thresholds, set_ends, set_members, linear_ends, linear_features, linear_weights, \
  has_thresholds, category_rule

// Neighbouring threads read neighbouring cells. No thread reads another's part of the tile, so no
// barrier is needed.
FUNCTION void fill_tile(const Row* row) {
  for (int feature = 0; feature < row->tiled_features; feature++) {
    int from = feature * row->count + row->index;
    int to = feature * group_size() + lane();
    if (row->wide) {
      row->tile[to] = row->cells[from];
    } else {
      ((LOCAL float*) row->tile)[to] = ((GLOBAL const float*) row->cells)[from];
    }
  }
}

FUNCTION float narrow_input(const Row* row, int feature) {
  return feature < row->tiled_features
      ? ((LOCAL float*) row->tile)[feature * group_size() + lane()]
      : ((GLOBAL const float*) row->cells)[feature * row->count + row->index];
}

FUNCTION double input(const Row* row, int feature) {
  if (!row->wide) {
    return narrow_input(row, feature);
  }
  return feature < row->tiled_features
      ? row->tile[feature * group_size() + lane()]
      : row->cells[feature * row->count + row->index];
}

FUNCTION bool set_contains(const Forest* forest, int set, double code) {
  u32 low = set == 0 ? 0 : forest->set_ends[set - 1];
  u32 high = forest->set_ends[set];
  while (low < high) {
    u32 middle = (low + high) / 2;
    double member = forest->set_members[middle];
    if (member == code) {
      return true;
    }
    if (member < code) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return false;
}

FUNCTION bool category_goes_left(const Forest* forest, Node node, double x) {
  int rule = forest->category_rule;
  bool out_of_range = x < 0 || x >= 1 << 24;
  if (x != x || (out_of_range && rule == RULE_TRUNCATE_IN_RANGE_ELSE_MISSING)) {
    return node.tag & MISSING_LEFT;
  }
  if (out_of_range && rule == RULE_TRUNCATE_IN_RANGE) {
    return false;
  }
  return set_contains(forest, node.value, rule == RULE_EXACT ? x : whole_part(x));
}

#define IS_MISSING(x, tag) \
  ((x) != (x) || (((tag) & ZERO_IS_MISSING) && (x) >= -ZERO_BAND && (x) <= ZERO_BAND))

FUNCTION bool goes_left(const Forest* forest, const Row* row, Node node, int at) {
  int feature = (node.tag & 0x7FFF) | (node.tag >> 24) << 15;
  bool missing_left = node.tag & MISSING_LEFT;
  if (node.tag & CATEGORICAL) {
    return category_goes_left(forest, node, input(row, feature));
  }
  if (row->wide) {
    double x = input(row, feature);
    double threshold = forest->has_thresholds ? forest->thresholds[at] : float_of(node.value);
    return IS_MISSING(x, node.tag) ? missing_left : x <= threshold;
  }
  // Most cards are far slower in float64, and a float takes the same side of both thresholds.
  float x = narrow_input(row, feature);
  return IS_MISSING(x, node.tag) ? missing_left : x <= float_of(node.value);
}

FUNCTION int find_leaf(const Forest* forest, const Row* row, int root) {
  int block = root;
  int at = root;
  for (Node node = forest->nodes[at]; !(node.tag & LEAF); node = forest->nodes[at]) {
    if (node.tag & CONTINUATION) {
      block = root + node.link;
      at = block;
    } else {
      at = block + (goes_left(forest, row, node, at) ? node.link & 0xFFFF : node.link >> 16);
    }
  }
  return at;
}

FUNCTION float leaf_value(const Forest* forest, const Row* row, Node leaf) {
  if (!(leaf.tag & LINEAR)) {
    return float_of(leaf.value);
  }
  double sum = 0;
  int end = forest->linear_ends[leaf.link];
  for (int term = leaf.link == 0 ? 0 : forest->linear_ends[leaf.link - 1]; term < end; term++) {
    int feature = forest->linear_features[term];
    double x = feature == CONSTANT_TERM ? 1 : input(row, feature);
    if (x != x) {
      return float_of(leaf.value);
    }
    sum += forest->linear_weights[term] * x;
  }
  return (float) sum;
}

// The sums of one row. Output 0, which is often the only one, stays in registers; output i is at
// i * stride of the two arrays.
typedef struct {
  float first_running;
  double first_total;
  GLOBAL float* running;
  GLOBAL double* totals;
  int stride;
  int count;
} Sums;

FUNCTION void add_to(Sums* sums, int output, float value) {
  if (output == 0) {
    sums->first_running += value;
  } else {
    sums->running[output * sums->stride] += value;
  }
}

FUNCTION void close_run(Sums* sums) {
  sums->first_total += sums->first_running;
  sums->first_running = 0;
  for (int output = 1; output < sums->count; output++) {
    sums->totals[output * sums->stride] += sums->running[output * sums->stride];
    sums->running[output * sums->stride] = 0;
  }
}

// Writes margins by output. After them, `margins` has room for as many floats. With `has_offsets`
// it comes holding each row's base margins, which start the running sums if `float_sums`, and
// else the totals.
KERNEL sum_leaves(FOREST_PARAMETERS, GLOBAL const double* cells, int row_count, int wide,
                  int tiled_features, GLOBAL double* margins, int has_offsets, int float_sums) {
  SHARED double tile[LOCAL_BYTES / 8];
  Forest forest = {FOREST_FIELDS};
  Row row = {cells, tile, thread(), row_count, wide, tiled_features};
  if (row.index >= row_count) {
    return;
  }
  fill_tile(&row);

  GLOBAL float* running = (GLOBAL float*) (margins + output_count * row_count);
  Sums sums = {0, 0, running + row.index, margins + row.index, row_count, output_count};
  for (int output = 0; output < output_count; output++) {
    double base = has_offsets ? sums.totals[output * row_count] : base_margins[output];
    sums.running[output * row_count] = float_sums ? (float) base : 0;
    sums.totals[output * row_count] = float_sums ? 0 : base;
  }
  sums.first_running = sums.running[0];
  sums.first_total = sums.totals[0];
  int run = 0;
  for (int i = 0; i < tree_count; i++) {
    Tree tree = trees[i];
    if (tree.run != run) {
      run = tree.run;
      close_run(&sums);
    }
    Node leaf = nodes[find_leaf(&forest, &row, tree.root)];
    if (tree.output == ALL_OUTPUTS) {
      for (int output = 0; output < output_count; output++) {
        add_to(&sums, output, leaf_vectors[leaf.link * output_count + output]);
      }
    } else {
      add_to(&sums, tree.output, leaf_value(&forest, &row, leaf));
    }
  }
  close_run(&sums);
  margins[row.index] = sums.first_total;
}

// Writes the leaves' node numbers by tree.
KERNEL find_leaves(FOREST_PARAMETERS, GLOBAL const double* cells, int row_count, int wide,
                   int tiled_features, GLOBAL int* leaves) {
  SHARED double tile[LOCAL_BYTES / 8];
  Forest forest = {FOREST_FIELDS};
  Row row = {cells, tile, thread(), row_count, wide, tiled_features};
  if (row.index < row_count) {
    fill_tile(&row);
    for (int i = 0; i < tree_count; i++) {
      leaves[i * row_count + row.index] = find_leaf(&forest, &row, trees[i].root);
    }
  }
}
