package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.program.Kernel;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.List;
import java.util.Optional;

/// `tiles`: applies every split of a tree to every row of a block, with a row in each *bit* of a
/// vector.
///
/// A set of rows is then one vector, called a plane, and one logic instruction takes the whole
/// block through a split. Once for each block, [TilePlanes] turns the byte columns into planes of
/// the rows that go right. A split divides the plane of the rows that reach it between its
/// children. The rows that went right anywhere on one level make one bit of each row's `LeafPath`:
///
/// ```text
///        a          rows                          P Q R S
///      /   \        right at a                    0 0 1 1    first bit
///     b     c       reach b, and right at b       0 1 0 0
///    / \   / \      reach c, and right at c       0 0 0 1
///   0   1 2   3     either                        0 1 0 1    second bit
///                   path                          0 1 2 3
/// ```
///
/// A tile is one such split with its two children, which is as much as stays in registers. At the
/// end the planes of the path are transposed into a byte for each row.
///
/// A split is far cheaper than in the [SweepKernel], but a tree costs more to start, and its table
/// of leaves is that of a full tree. So this suits bushy trees. Paths are bytes, which limits it to
/// eight levels.
public final class TilesKernel implements BlockKernel {
  /// One tile over a whole block.
  static final double TILE_COST = 16;

  /// Turning one tree's planes into bytes.
  static final double TREE_COST = 70;

  @Override
  public String name() {
    return "tiles";
  }

  @Override
  public boolean needsVectors() {
    return true;
  }

  @Override
  public Optional<String> refusal(RankedForest forest, TreeShape tree) {
    return Kernel.refuseManyLevels(tree);
  }

  @Override
  public boolean numbersByPath() {
    return true;
  }

  @Override
  public double cost(RankedForest forest, TreeShape tree) {
    return TREE_COST + Tiles.count(tree) * TILE_COST + VectorLeafAdder.cost(1 << tree.height());
  }

  @Override
  public Draft draft(RankedForest forest, List<TreeShape> trees) {
    TilePlanes planes = TilePlanes.of(forest, trees);
    return new Draft(
        new Setup(planes.runs(), planes.count()),
        () -> trees.stream().map(tree -> new Tiles(tree, forest.columns, planes)).toList());
  }

  @SuppressWarnings("ArrayRecordComponent") // Each is equal only to itself, as it should be.
  private record Setup(TilePlanes.Run[] runs, int planeCount) implements BlockSetup {
    private static final double PLANE_COST = 10;

    @Override
    public boolean fits() {
      return planeCount <= TilePlanes.MAX_COUNT;
    }

    @Override
    public double cost(int rowCount) {
      return planeCount * PLANE_COST;
    }

    @Override
    public void run(Rows rows, int firstRow, int count, byte[] columns, Scratch scratch) {
      scratch.reserve(TileLoops.SLOT, planeCount).setBlock(runs, columns);
    }
  }
}
