// Scoring: the walks over ranks. A test is one word, with a channel in its low half and the number
// of a cut in its high half, and a row goes right when its rank is above that number.
// SymmetricTrees, FixedDepthTrees and NumericTrees write the code that each walk reads.

// One row's ranks: in the group's tile if they fit, else in device memory.
typedef struct {
  GLOBAL const Rank* column;
  LOCAL Rank* tile;
  u32 stride;
} Ranks;

FUNCTION u32 goes_right(Ranks ranks, bool tiled, u32 test) {
  u32 at = (test & 0xFFFF) * ranks.stride;
  u32 rank = tiled ? ranks.tile[at] : ranks.column[at];
  return rank > test >> 16;
}

// Each of these gives the number of the leaf, counted from the tree's `first_leaf`.

FUNCTION u32 descend_symmetric(GLOBAL const u32* code, Tree tree, Ranks ranks, bool tiled) {
  GLOBAL const u32* tests = code + tree.root;
  u32 leaf = 0;
  for (int level = 0; level < tree.depth; level++) {
    leaf = 2 * leaf + goes_right(ranks, tiled, tests[level]);
  }
  return leaf;
}

FUNCTION u32 descend_fixed_depth(GLOBAL const u32* code, Tree tree, Ranks ranks, bool tiled) {
  GLOBAL const u32* tests = code + tree.root;
  u32 at = 1;
  for (int level = 0; level < tree.depth; level++) {
    at = 2 * at + goes_right(ranks, tiled, tests[at]);
  }
  return at - (1 << tree.depth);
}

FUNCTION u32 descend_numeric(GLOBAL const u32* code, Tree tree, Ranks ranks, bool tiled) {
  GLOBAL const u64* nodes = (GLOBAL const u64*) (code + tree.root);
  u64 node = nodes[0];
  for (u32 left = node >> 32; left != 0; left = node >> 32) {
    node = nodes[left + goes_right(ranks, tiled, (u32) node)];
  }
  return (u32) node;
}

// Local memory has 32 banks of 4 bytes. Two warps share each word, so that the threads of one warp
// never meet in a bank, whichever channels they read. No thread reads another's ranks, so no
// barrier is needed.
FUNCTION Ranks fill_rank_tile(Ranks stored, int channel_count, LOCAL Rank* tile, int stride) {
  int place = (lane() & ~63) + (lane() & 31) * 2 + (lane() >> 5 & 1);
  Ranks tiled = {stored.column, tile + place, (u32) stride};
  for (int channel = 0; channel < channel_count; channel++) {
    tiled.tile[channel * stride] = stored.column[channel * stored.stride];
  }
  return tiled;
}

#define WALK_TREES(descend, ranks, tiled)                                          \
  for (int number = task.first_tree; number < task.end_tree; number++) {           \
    Tree tree = trees[number];                                                     \
    u32 leaf = tree.first_leaf + descend(code, tree, ranks, tiled);                \
    take_leaf(&task, number, tree, leaves[leaf]);                                  \
  }

// `tile_stride` is a multiple of 64 that is no less than the group's size, or 0 for no tile.
#define DEFINE_WALK(name, descend)                                                        \
  KERNEL name(TASK_PARAMETERS, GLOBAL const u32* code, GLOBAL const u32* leaves,          \
              GLOBAL const Rank* ranks, int channel_count, int tile_stride) {             \
    SHARED Rank tile[LOCAL_BYTES / 2];                                                    \
    Task task;                                                                            \
    if (!begin_task(&task, TASK_ARGUMENTS)) {                                             \
      return;                                                                             \
    }                                                                                     \
    Ranks stored = {ranks + task.row, tile, (u32) row_count};                             \
    if (tile_stride == 0) {                                                               \
      WALK_TREES(descend, stored, false)                                                  \
    } else {                                                                              \
      Ranks tiled = fill_rank_tile(stored, channel_count, tile, tile_stride);             \
      WALK_TREES(descend, tiled, true)                                                    \
    }                                                                                     \
    end_task(&task);                                                                      \
  }

DEFINE_WALK(walk_symmetric, descend_symmetric)
DEFINE_WALK(walk_fixed_depth, descend_fixed_depth)
DEFINE_WALK(walk_numeric, descend_numeric)
