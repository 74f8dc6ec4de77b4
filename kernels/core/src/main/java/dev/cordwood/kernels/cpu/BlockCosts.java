package dev.cordwood.kernels.cpu;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.layout.TreeShape;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Chooses how each tree is scored for a block of rows.
final class BlockCosts {
  /// Each tree's kernel, and the planes that the tiled ones need.
  record Choice(List<Kernel> kernels, Planes planes) {}

  private BlockCosts() {}

  /// Every tree in one kernel.
  static Choice all(RankedForest forest, Kernel kernel) {
    return choice(forest, Collections.nCopies(forest.shapes.size(), kernel));
  }

  static Choice cheapestWithVectors(RankedForest forest) {
    Choice wanted = choice(forest, forest.shapes.stream().map(BlockCosts::vectorKernel).toList());
    double saved =
        tiled(forest, wanted.kernels)
            .mapToDouble(shape -> Costs.swept(shape) - Costs.tiled(shape))
            .sum();
    // Planes cost more than they save when few splits share each.
    if (wanted.planes.count() <= Planes.MAX_COUNT && wanted.planes.count() * Costs.PLANE < saved) {
      return wanted;
    }
    return choice(
        forest,
        wanted.kernels.stream()
            .map(kernel -> kernel == Kernel.TILES ? Kernel.SWEEP : kernel)
            .toList());
  }

  static Choice cheapestScalar(RankedForest forest) {
    int planes = BitPlanes.count(forest.columns.channels());
    double saved = forest.shapes.stream().mapToDouble(shape -> savedByBits(forest, shape)).sum();
    if (planes > BitPlanes.MAX_COUNT || Costs.bitPlanes(planes, forest.columns.count()) >= saved) {
      return all(forest, Kernel.WALK);
    }
    return choice(
        forest,
        forest.shapes.stream()
            .map(shape -> shape.leafCount() > Sweep.MAX_EXITS ? Kernel.BITS_WALK : Kernel.BITS)
            .toList());
  }

  private static Kernel vectorKernel(TreeShape shape) {
    if (shape.leafCount() > Sweep.MAX_EXITS) {
      return Kernel.SWEEP_WALK;
    }
    return shape.height() <= Paths.MAX_HEIGHT && Costs.tiled(shape) < Costs.swept(shape)
        ? Kernel.TILES
        : Kernel.SWEEP;
  }

  /// A larger tree's sweep covers about as many levels as a full tree of as many exits has.
  private static double savedByBits(RankedForest forest, TreeShape shape) {
    double levels = Costs.walkDepth(forest.packed, shape);
    if (shape.leafCount() > Sweep.MAX_EXITS) {
      levels = Math.min(levels, Paths.MAX_HEIGHT);
    }
    return levels * Costs.WALK_STEP * BLOCK_ROWS
        - Math.min(shape.leafCount(), Sweep.MAX_EXITS) * Costs.BIT_STEP;
  }

  private static Choice choice(RankedForest forest, List<Kernel> kernels) {
    IntStream tests =
        tiled(forest, kernels)
            .flatMapToInt(
                shape ->
                    IntStream.range(0, shape.size())
                        .filter(at -> !shape.isLeaf(at))
                        .map(at -> forest.columns.test(shape.node(at))));
    return new Choice(kernels, new Planes(tests));
  }

  private static Stream<TreeShape> tiled(RankedForest forest, List<Kernel> kernels) {
    return IntStream.range(0, kernels.size())
        .filter(tree -> kernels.get(tree) == Kernel.TILES)
        .mapToObj(forest.shapes::get);
  }
}
