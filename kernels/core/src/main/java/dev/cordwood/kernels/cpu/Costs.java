package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.TreeShape;

/// Rough prices, in processor cycles, that the planner compares. They were measured on one Zen 5
/// core. A wrong price costs time and never changes an answer.
final class Costs {
  /// One level of one descent.
  static final double WALK_STEP = 6;

  /// One level of one descent of the packed nodes, a mispredicted branch included.
  static final double PLAIN_STEP = 20;

  /// One sweep step over a whole block, however many rows the block holds.
  static final double SWEEP_STEP = 13;

  /// One step of the [BitKernel] over a whole block, with its share of finding the exits.
  static final double BIT_STEP = 4.0 * BitPlanes.WORDS;

  /// One tile over a whole block.
  static final double TILE = 16;

  /// Turning one tiled tree's planes into bytes.
  static final double TILED_TREE = 70;

  /// Filling one plane of a block.
  static final double PLANE = 10;

  /// Ranking one value of a lone row.
  static final double ROW_CHANNEL = 25;

  /// Writing one column of a lone row.
  static final double ROW_COLUMN = 0.5;

  /// Adding one tree's leaf for a lone row.
  static final double ROW_TREE = 4;

  /// Starting one tree on a block.
  static final double BLOCK_TREE = 60;

  /// Starting one column of a block.
  static final double BLOCK_COLUMN = 30;

  /// A block must promise to repay its fixed cost this many times. Measured break-even sizes were
  /// 1.2 to 1.9 times the priced ones, and no batch may be slower than its rows one by one.
  static final double BLOCK_MARGIN = 2;

  private Costs() {}

  /// One step of a [LaneKernel], for one vector of trees.
  static double laneStep(int columnCount) {
    int pages = LaneTests.pageCount(columnCount);
    return pages <= 1 ? 7 : 6 + 4 * pages;
  }

  /// All of a [LevelKernel]'s work for one vector of trees.
  static double laneLevels(int levels, int nodes, int columnCount) {
    int pages = LaneTests.pageCount(columnCount);
    return nodes * (pages <= 1 ? 3.5 : 5) + levels * (6 + 4.0 * pages);
  }

  /// Filling the [BitPlanes] of a block.
  static double bitPlanes(int planes, int columns) {
    return 1.5 * BitPlanes.WORDS * planes + 2.0 * VectorSupport.BLOCK_ROWS * columns;
  }

  /// Adding a block's leaves from a table of that many.
  static double leaves(int count) {
    int lanes = VectorSupport.BYTES / Float.BYTES;
    return count > LeafKernel.MAX_LEAVES
        ? 1.5 * VectorSupport.BLOCK_ROWS
        : 60 + 25.0 * Math.ceilDiv(count, lanes);
  }

  /// A whole tree by the sweep, for one output.
  static double swept(TreeShape shape) {
    return shape.splitCount() * SWEEP_STEP + leaves(shape.leafCount());
  }

  /// A whole tree by tiles, for one output.
  static double tiled(TreeShape shape) {
    return TILED_TREE + Tiles.count(shape) * TILE + leaves(1 << shape.height());
  }

  /// The share of rows that reach each position: by the training covers where the forest has them,
  /// else by the number of leaves below.
  static double[] shares(PackedForest forest, TreeShape shape) {
    double[] shares = new double[shape.size()];
    shares[0] = 1;
    for (int at = 0; at < shape.size(); at++) {
      if (!shape.isLeaf(at)) {
        double left = forest.cover(shape.node(shape.left(at)));
        double leftShare = left / (left + forest.cover(shape.node(shape.right(at))));
        if (!(leftShare >= 0 && leftShare <= 1)) {
          leftShare = (double) shape.leavesUnder(shape.left(at)) / shape.leavesUnder(at);
        }
        shares[shape.left(at)] = shares[at] * leftShare;
        shares[shape.right(at)] = shares[at] * (1 - leftShare);
      }
    }
    return shares;
  }

  /// The number of passes that a walk spends on a tree. Its passes go on until most descents have
  /// ended, so this is one standard deviation more than the mean depth of a row's leaf.
  static double walkDepth(PackedForest forest, TreeShape shape) {
    double[] shares = shares(forest, shape);
    double mean = 0;
    double meanSquare = 0;
    for (int at = 0; at < shape.size(); at++) {
      double share = shape.isLeaf(at) ? shares[at] : 0;
      mean += share * shape.depth(at);
      meanSquare += share * shape.depth(at) * shape.depth(at);
    }
    return mean + Math.sqrt(Math.max(0, meanSquare - mean * mean));
  }
}
