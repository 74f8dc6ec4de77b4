package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Scores a block of rows tree by tree, each tree with the kernel that suits its shape.
final class BlockProgram implements Program {
  /// How one tree is scored.
  sealed interface Route {
    record Swept(Sweep sweep) implements Route {}

    record Tiled(Tiles tiles) implements Route {}

    /// `places` has the walk's place for each exit of the sweep.
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and read once for each row.
    record SweptThenWalked(Sweep top, int[] places) implements Route {}

    record Walked(int root) implements Route {}

    /// `high` has the levels above the last eight, if any.
    record Symmetric(Sweep high, Sweep low) implements Route {}
  }

  /// Sweeping a split pays when this share of the rows would otherwise walk through it.
  private static final double MIN_SWEPT_SHARE =
      Costs.SWEEP_STEP / VectorSupport.BLOCK_ROWS / Costs.WALK_STEP;

  final Channels channels;
  final Planes.Run[] planeRuns;
  final int planeCount;
  final Leaves leaves;
  final Route[] routes;
  final WalkProgram.Code walkCode;
  private final List<Kernel> kernels;

  BlockProgram(
      PackedForest forest, List<TreeShape> shapes, Columns columns, @Nullable Kernel forced) {
    this.channels = columns.channels();

    List<Kernel> wanted =
        shapes.stream().map(shape -> forced != null ? forced : choose(shape)).toList();
    Planes planes = planesFor(shapes, wanted, columns);
    if (forced == null && !planesPay(planes, shapes, wanted)) {
      wanted =
          wanted.stream().map(kernel -> kernel == Kernel.TILES ? Kernel.SWEEP : kernel).toList();
      planes = new Planes(IntStream.empty());
    }
    if (planes.count() > Planes.MAX_COUNT) {
      throw CpuPlan.cannotServe(Kernel.TILES, "the model has too many distinct splits");
    }
    this.kernels = wanted;
    this.leaves = new Leaves(forest, shapes, tree -> kernels.get(tree) == Kernel.TILES);
    this.planeRuns = planes.runs();
    this.planeCount = planes.count();
    WalkProgram walk =
        WalkProgram.byTree(
            IntStream.range(0, shapes.size())
                .filter(tree -> kernels.get(tree).walks())
                .mapToObj(shapes::get)
                .toList(),
            columns);
    this.walkCode = walk.code;
    this.routes = new Route[shapes.size()];
    for (int tree = 0, walked = 0; tree < routes.length; tree++) {
      TreeShape shape = shapes.get(tree);
      routes[tree] =
          switch (kernels.get(tree)) {
            case SWEEP -> new Route.Swept(Sweep.whole(shape, columns));
            case TILES -> new Route.Tiled(new Tiles(shape, columns, planes));
            case SYMMETRIC -> symmetric(shape, columns);
            case SWEEP_WALK -> sweptThenWalked(shape, columns, walk, walked++);
            default -> new Route.Walked(walk.place(walked++, 0));
          };
    }
    Arrays.setAll(routes, tree -> copy(routes[tree]));
  }

  /// Planning leaves the routes strewn among its garbage, where they run up to a third slower until
  /// a collection moves them, which in a service may be never. Copies made in one go lie together.
  private static Route copy(Route route) {
    return switch (route) {
      case Route.Swept(Sweep sweep) -> new Route.Swept(new Sweep(sweep));
      case Route.Tiled(Tiles tiles) -> new Route.Tiled(new Tiles(tiles));
      case Route.SweptThenWalked(Sweep top, int[] places) ->
          new Route.SweptThenWalked(new Sweep(top), places.clone());
      case Route.Symmetric(Sweep high, Sweep low) ->
          new Route.Symmetric(new Sweep(high), new Sweep(low));
      case Route.Walked walked -> walked;
    };
  }

  private static Kernel choose(TreeShape shape) {
    if (!VectorSupport.ENABLED) {
      return Kernel.WALK;
    }
    if (shape.leafCount() > Sweep.MAX_EXITS) {
      return Kernel.SWEEP_WALK;
    }
    return shape.height() <= Paths.MAX_HEIGHT && Costs.tiled(shape) < Costs.swept(shape)
        ? Kernel.TILES
        : Kernel.SWEEP;
  }

  private static Stream<TreeShape> tiledShapes(List<TreeShape> shapes, List<Kernel> kernels) {
    return IntStream.range(0, shapes.size())
        .filter(tree -> kernels.get(tree) == Kernel.TILES)
        .mapToObj(shapes::get);
  }

  private static Planes planesFor(List<TreeShape> shapes, List<Kernel> kernels, Columns columns) {
    return new Planes(
        tiledShapes(shapes, kernels)
            .flatMapToInt(
                shape ->
                    IntStream.range(0, shape.size())
                        .filter(at -> !shape.isLeaf(at))
                        .map(at -> columns.test(shape.node(at)))));
  }

  /// Planes cost more than they save when few splits share each.
  private static boolean planesPay(Planes planes, List<TreeShape> shapes, List<Kernel> kernels) {
    return planes.count() <= Planes.MAX_COUNT
        && planes.count() * Costs.PLANE
            < tiledShapes(shapes, kernels)
                .mapToDouble(shape -> Costs.swept(shape) - Costs.tiled(shape))
                .sum();
  }

  private static Route symmetric(TreeShape shape, Columns columns) {
    int high = Math.max(0, shape.height() - SymmetricKernel.MAX_LEVELS);
    return new Route.Symmetric(
        Sweep.levels(shape, columns, 0, high), Sweep.levels(shape, columns, high, shape.height()));
  }

  private Route sweptThenWalked(TreeShape shape, Columns columns, WalkProgram walk, int index) {
    Sweep top = Sweep.top(shape, columns, Costs.shares(leaves.forest, shape), MIN_SWEPT_SHARE);
    int[] places = Arrays.stream(top.exits).map(at -> walk.place(index, at)).toArray();
    return new Route.SweptThenWalked(top, places);
  }

  /// The cycles that a block takes however few rows it holds.
  double fixedCost() {
    double cycles = 0;
    for (Route route : routes) {
      cycles +=
          switch (route) {
            case Route.Swept swept -> swept.sweep().steps() * Costs.SWEEP_STEP;
            case Route.Tiled tiled ->
                Costs.TILED_TREE + Costs.TILE * tiled.tiles().fields.length / Tiles.FIELDS;
            case Route.SweptThenWalked both -> both.top().steps() * Costs.SWEEP_STEP;
            case Route.Symmetric symmetric -> symmetric.low().steps() * Costs.SWEEP_STEP;
            case Route.Walked _ -> 0;
          };
    }
    return cycles
        + planeCount * Costs.PLANE
        + routes.length * Costs.BLOCK_TREE
        + channels.columnCount() * Costs.BLOCK_COLUMN;
  }

  @Override
  public List<Kernel> kernels() {
    return kernels;
  }

  @Override
  public Executor newExecutor() {
    return new BlockExecutor(this);
  }
}
