// Scoring: what becomes of the leaves that the walks find. Each margin is added up by one thread at
// a time, in tree order, as Arithmetic defines. Between launches it rests in `running` and
// `totals`, which are stored by output and then by row.

// As ForestProgram writes it. The first three belong to the tree's kernel.
typedef struct {
  int root;
  int depth;
  int first_leaf;
  int output;
  int opens_run;
} Tree;

// One thread's share of a walk: one row through some consecutive trees.
typedef struct {
  int row;
  int first_tree;
  int end_tree;
  int row_count;
  int window;
  GLOBAL u32* found;
  GLOBAL float* running;
  GLOBAL double* total;
  float sum;
} Task;

// With a `window` of NO_WINDOW, all trees have one output and a thread adds its own leaves. Else it
// writes a word for each to `found`, where tree `window` has the first column.
#define TASK_PARAMETERS                                                                       \
  GLOBAL const Tree* trees, int first_tree, int end_tree, int trees_per_thread, int row_count, \
  int window, GLOBAL u32* found, GLOBAL float* running, GLOBAL double* totals
#define TASK_ARGUMENTS \
  trees, first_tree, end_tree, trees_per_thread, row_count, window, found, running, totals

// Returns whether this thread has any work. Neighbours have neighbouring rows and the same trees.
FUNCTION bool begin_task(Task* task, TASK_PARAMETERS) {
  task->row = thread() % row_count;
  i64 first = first_tree + (i64) (thread() / row_count) * trees_per_thread;
  if (first >= end_tree) {
    return false;
  }
  task->first_tree = first;
  task->end_tree = first + trees_per_thread < end_tree ? first + trees_per_thread : end_tree;
  task->row_count = row_count;
  task->window = window;
  task->found = found + task->row;
  int cell = window == NO_WINDOW ? trees[first_tree].output * row_count + task->row : 0;
  task->running = running + cell;
  task->total = totals + cell;
  task->sum = window == NO_WINDOW ? *task->running : 0;
  return true;
}

// Totals stay in memory, so that the float64 addition, which most cards are slow at, is not
// computed ahead for every tree.
FUNCTION float sum_for(Tree tree, float sum, GLOBAL double* total) {
  if (tree.opens_run) {
    *total += sum;
    return 0;
  }
  return sum;
}

FUNCTION void take_leaf(Task* task, int number, Tree tree, u32 word) {
  if (task->window == NO_WINDOW) {
    task->sum = sum_for(tree, task->sum, task->total) + float_of(word);
  } else {
    task->found[(number - task->window) * task->row_count] = word;
  }
}

FUNCTION void end_task(const Task* task) {
  if (task->window == NO_WINDOW) {
    *task->running = task->sum;
  }
}

// A thread for each margin. With `has_offsets`, `totals` come holding each row's base margins.
KERNEL start_sums(GLOBAL const double* base_margins, int output_count, int row_count,
                  int has_offsets, int float_sums, GLOBAL float* running, GLOBAL double* totals) {
  int cell = thread();
  if (cell < output_count * row_count) {
    double base = has_offsets ? totals[cell] : base_margins[cell / row_count];
    running[cell] = float_sums ? (float) base : 0;
    totals[cell] = float_sums ? 0 : base;
  }
}

// A thread for each margin adds what the walks of a window found: a leaf's value, or the number of
// its vector. `ranges` has two numbers for each output, between which all of its trees lie.
KERNEL add_leaves(GLOBAL const Tree* trees, GLOBAL const int* ranges, int window, int window_end,
                  int output_count, int row_count, GLOBAL const u32* found,
                  GLOBAL const float* leaf_vectors, GLOBAL float* running, GLOBAL double* totals) {
  int cell = thread();
  if (cell >= output_count * row_count) {
    return;
  }
  int output = cell / row_count;
  int row = cell % row_count;
  int first = ranges[2 * output] > window ? ranges[2 * output] : window;
  int end = ranges[2 * output + 1] < window_end ? ranges[2 * output + 1] : window_end;
  float sum = running[cell];
  for (int number = first; number < end; number++) {
    Tree tree = trees[number];
    u32 word = found[(number - window) * row_count + row];
    sum = sum_for(tree, sum, totals + cell);
    if (tree.output == output) {
      sum += float_of(word);
    } else if (tree.output == ALL_OUTPUTS) {
      sum += leaf_vectors[(u64) word * output_count + output];
    }
  }
  running[cell] = sum;
}
