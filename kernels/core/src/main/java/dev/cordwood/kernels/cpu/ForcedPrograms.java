package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.layout.TreeShape;
import java.util.List;

/// Plans a forest with the one kernel that the caller names, or says why that cannot serve.
final class ForcedPrograms {
  static final String TOO_MANY_SPLITS = "the model has too many distinct splits";

  private ForcedPrograms() {}

  static RowProgram inLanes(RankedForest forest, Kernel kernel) {
    requireShapes(forest, kernel);
    if (forest.columns.count() > LaneTests.MAX_COLUMNS) {
      throw cannotServe(kernel, TOO_MANY_SPLITS);
    }
    return new RowProgram(forest, RowCosts.all(forest.shapes, kernel), false, true);
  }

  static BlockProgram inBlocks(RankedForest forest, Kernel kernel) {
    requireShapes(forest, kernel);
    BlockCosts.Choice choice = BlockCosts.all(forest, kernel);
    if (choice.planes().count() > Planes.MAX_COUNT
        || (kernel.usesBits()
            && BitPlanes.count(forest.columns.channels()) > BitPlanes.MAX_COUNT)) {
      throw cannotServe(kernel, TOO_MANY_SPLITS);
    }
    return new BlockProgram(forest, choice, VectorSupport.ENABLED && !kernel.usesBits());
  }

  static IllegalArgumentException cannotServe(Kernel kernel, String reason) {
    return new IllegalArgumentException(
        "the " + kernel.label() + " kernel cannot score this model: " + reason);
  }

  private static void requireShapes(RankedForest forest, Kernel kernel) {
    List<TreeShape> shapes = forest.shapes;
    switch (kernel) {
      case SWEEP, BITS, LANES -> {
        int mostLeaves = shapes.stream().mapToInt(TreeShape::leafCount).max().orElse(0);
        if (mostLeaves > Sweep.MAX_EXITS) {
          throw cannotServe(
              kernel,
              "it takes up to %d leaves and a tree has %d".formatted(Sweep.MAX_EXITS, mostLeaves));
        }
      }
      case TILES, LEVELS -> {
        if (shapes.stream().anyMatch(shape -> shape.height() > Paths.MAX_HEIGHT)) {
          throw cannotServe(kernel, "it takes trees of up to " + Paths.MAX_HEIGHT + " levels");
        }
      }
      case SYMMETRIC -> {
        if (!forest.isSymmetric()) {
          throw cannotServe(kernel, "its trees are not symmetric");
        }
      }
      default -> {}
    }
  }
}
