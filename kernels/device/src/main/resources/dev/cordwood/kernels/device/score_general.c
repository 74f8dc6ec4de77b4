// Scoring: the general walk, which reads the packed nodes as they are and compares the rows' own
// values. PlainWalk defines what must come out.

typedef struct {
  u32 value;
  u32 link;
  u32 tag;
} Node;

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

// A leaf's word is its node with `wants_nodes`, else its value or the number of its vector.
// OpenCL 1.2 cannot pass pointers to a kernel inside a structure.
KERNEL walk_general(TASK_PARAMETERS, GLOBAL const Node* nodes, GLOBAL const double* thresholds,
                    GLOBAL const int* set_ends, GLOBAL const double* set_members,
                    GLOBAL const int* linear_ends, GLOBAL const int* linear_features,
                    GLOBAL const double* linear_weights, int has_thresholds, int category_rule,
                    GLOBAL const double* cells, int wide, int tiled_features, int wants_nodes) {
  SHARED double tile[LOCAL_BYTES / 8];
  Task task;
  if (!begin_task(&task, TASK_ARGUMENTS)) {
    return;
  }
  Forest forest = {nodes, thresholds, set_ends, set_members, linear_ends, linear_features,
                   linear_weights, has_thresholds, category_rule};
  Row row = {cells, tile, task.row, row_count, wide, tiled_features};
  fill_tile(&row);
  for (int number = task.first_tree; number < task.end_tree; number++) {
    Tree tree = trees[number];
    u32 word = find_leaf(&forest, &row, tree.root);
    if (!wants_nodes) {
      Node leaf = nodes[word];
      word = tree.output == ALL_OUTPUTS
          ? leaf.link
          : bits_of_float(leaf_value(&forest, &row, leaf));
    }
    take_leaf(&task, number, tree, word);
  }
  end_task(&task);
}
