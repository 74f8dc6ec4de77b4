package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Scores a block of rows tree by tree, each tree with the kernel that suits its shape.
final class BlockProgram implements Program {
  /// How one tree is scored.
  sealed interface Route {
    /// A route whose leaf numbers fit a byte.
    sealed interface ToExits extends Route {}

    record Swept(Sweep sweep) implements ToExits {}

    record Tiled(Tiles tiles) implements ToExits {}

    record Symmetric(Sweep levels) implements ToExits {}

    /// `places` has the walk's place for each exit of the sweep.
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and read once for each row.
    record SweptThenWalked(Sweep top, int[] places) implements Route {}

    record Walked(int root) implements Route {}

    /// `high` has the levels above the last eight.
    record TallSymmetric(Sweep high, Sweep low) implements Route {}
  }

  final boolean vectors;
  final Channels channels;
  final Planes.Run[] planeRuns;
  final int planeCount;
  final Leaves leaves;
  final Route[] routes;
  final WalkKernel walkKernel;
  final BlockRanker ranker;
  final boolean usesTiles;
  final @Nullable BitPlanes bitPlanes;

  /// The trees whose leaves are added along with those of the next three.
  final BitSet startsFour = new BitSet();

  private final List<Kernel> kernels;
  private final Executor executor;

  /// Without `vectors`, it runs no vector code at all.
  BlockProgram(RankedForest forest, BlockCosts.Choice choice, boolean vectors) {
    List<TreeShape> shapes = forest.shapes;
    Columns columns = forest.columns;
    Planes planes = choice.planes();
    this.vectors = vectors;
    this.channels = columns.channels();
    this.kernels = choice.kernels();
    this.leaves = forest.leaves(tree -> kernels.get(tree) == Kernel.TILES);
    this.planeRuns = planes.runs();
    this.planeCount = planes.count();
    WalkProgram walk =
        WalkProgram.byTree(
            IntStream.range(0, shapes.size())
                .filter(tree -> kernels.get(tree).walks())
                .mapToObj(shapes::get)
                .toList(),
            columns);
    this.walkKernel = new WalkKernel.ManyRows(walk.code);
    this.ranker = new BlockRanker(channels, vectors);
    this.usesTiles = kernels.contains(Kernel.TILES);
    this.bitPlanes = usesBits() ? new BitPlanes(channels) : null;
    this.routes = new Route[shapes.size()];
    for (int tree = 0, walked = 0; tree < routes.length; tree++) {
      TreeShape shape = shapes.get(tree);
      routes[tree] =
          switch (kernels.get(tree)) {
            case SWEEP, BITS -> new Route.Swept(Sweep.whole(shape, columns));
            case TILES -> new Route.Tiled(new Tiles(shape, columns, planes));
            case SYMMETRIC -> symmetric(shape, columns);
            case SWEEP_WALK, BITS_WALK -> sweptThenWalked(shape, columns, walk, walked++);
            default -> new Route.Walked(walk.place(walked++, 0));
          };
    }
    Arrays.setAll(routes, tree -> copy(routes[tree]));
    for (int tree = 0; tree + ScalarLeafKernel.TREES <= routes.length; ) {
      startsFour.set(tree, canAddFour(tree));
      tree += startsFour.get(tree) ? ScalarLeafKernel.TREES : 1;
    }
    this.executor = new BlockExecutor(this);
  }

  /// Planning leaves the routes strewn among its garbage, where they run up to a third slower until
  /// a collection moves them, which in a service may be never. Copies made in one go lie together.
  private static Route copy(Route route) {
    return switch (route) {
      case Route.Swept(Sweep sweep) -> new Route.Swept(new Sweep(sweep));
      case Route.Tiled(Tiles tiles) -> new Route.Tiled(new Tiles(tiles));
      case Route.SweptThenWalked(Sweep top, int[] places) ->
          new Route.SweptThenWalked(new Sweep(top), places.clone());
      case Route.Symmetric(Sweep levels) -> new Route.Symmetric(new Sweep(levels));
      case Route.TallSymmetric(Sweep high, Sweep low) ->
          new Route.TallSymmetric(new Sweep(high), new Sweep(low));
      case Route.Walked walked -> walked;
    };
  }

  /// Whether a tree's leaves are few enough to be added by [LeafKernel].
  boolean permutesLeaves(int tree) {
    return vectors && leaves.leafCount(tree) <= LeafKernel.MAX_LEAVES;
  }

  private boolean canAddFour(int first) {
    int output = leaves.firstOutput(first);
    return IntStream.range(first, first + ScalarLeafKernel.TREES)
        .allMatch(
            tree ->
                routes[tree] instanceof Route.ToExits
                    && !permutesLeaves(tree)
                    && !leaves.isLinear(tree)
                    && leaves.run(tree) == leaves.run(first)
                    && leaves.firstOutput(tree) == output
                    && leaves.endOutput(tree) == output + 1);
  }

  private static Route symmetric(TreeShape shape, Columns columns) {
    int high = Math.max(0, shape.height() - SymmetricKernel.MAX_LEVELS);
    Sweep low = Sweep.levels(shape, columns, high, shape.height());
    return high == 0
        ? new Route.Symmetric(low)
        : new Route.TallSymmetric(Sweep.levels(shape, columns, 0, high), low);
  }

  private Route sweptThenWalked(TreeShape shape, Columns columns, WalkProgram walk, int index) {
    // Sweeping a split pays when this share of the rows would otherwise walk through it.
    double minShare = stepCost() / VectorSupport.BLOCK_ROWS / Costs.WALK_STEP;
    Sweep top = Sweep.top(shape, columns, Costs.shares(leaves.forest, shape), minShare);
    int[] places = Arrays.stream(top.exits).map(at -> walk.place(index, at)).toArray();
    return new Route.SweptThenWalked(top, places);
  }

  boolean usesBits() {
    return kernels.stream().anyMatch(Kernel::usesBits);
  }

  private double stepCost() {
    return vectors ? Costs.SWEEP_STEP : Costs.BIT_STEP;
  }

  /// The cycles that a block takes however few rows it holds.
  double fixedCost() {
    double cycles = 0;
    for (Route route : routes) {
      cycles +=
          switch (route) {
            case Route.Swept swept -> swept.sweep().steps() * stepCost();
            case Route.Tiled tiled ->
                Costs.TILED_TREE + Costs.TILE * tiled.tiles().fields.length / Tiles.FIELDS;
            case Route.SweptThenWalked both -> both.top().steps() * stepCost();
            case Route.Symmetric symmetric -> symmetric.levels().steps() * stepCost();
            case Route.TallSymmetric tall -> tall.low().steps() * stepCost();
            case Route.Walked _ -> 0;
          };
    }
    return cycles
        + (usesBits() ? Costs.bitPlanes(BitPlanes.count(channels), 0) : planeCount * Costs.PLANE)
        + routes.length * Costs.BLOCK_TREE
        + channels.columnCount() * Costs.BLOCK_COLUMN;
  }

  @Override
  public List<Kernel> kernels() {
    return kernels;
  }

  @Override
  public void margins(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch) {
    executor.margins(rows, firstRow, count, sink, scratch);
  }

  @Override
  public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
    executor.leaves(rows, firstRow, count, sink, scratch);
  }
}
