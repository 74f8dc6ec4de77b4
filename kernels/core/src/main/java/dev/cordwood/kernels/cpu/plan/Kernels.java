package dev.cordwood.kernels.cpu.plan;

import dev.cordwood.kernels.cpu.block.BitsKernel;
import dev.cordwood.kernels.cpu.block.BlockKernel;
import dev.cordwood.kernels.cpu.block.PlainKernel;
import dev.cordwood.kernels.cpu.block.StripKernel;
import dev.cordwood.kernels.cpu.block.SweepKernel;
import dev.cordwood.kernels.cpu.block.SweepWalkKernel;
import dev.cordwood.kernels.cpu.block.SymmetricKernel;
import dev.cordwood.kernels.cpu.block.TilesKernel;
import dev.cordwood.kernels.cpu.block.WalkKernel;
import dev.cordwood.kernels.cpu.program.Kernel;
import dev.cordwood.kernels.cpu.row.LanesKernel;
import dev.cordwood.kernels.cpu.row.LevelsKernel;
import dev.cordwood.kernels.cpu.shap.ShapKernel;
import dev.cordwood.kernels.cpu.walk.DirectKernel;
import java.util.List;

/// The list of all kernels. A new one is added here, and the planners find it by its type.
public final class Kernels {
  /// The name of the kernel that gives SHAP values, and nothing else.
  public static final String SHAP_NAME = ShapKernel.NAME;

  static final StripKernel STRIP = new StripKernel();
  static final SymmetricKernel SHORT_SYMMETRIC = new SymmetricKernel(/* isShort= */ true);
  static final WalkKernel WALK = new WalkKernel();
  static final PlainKernel PLAIN = new PlainKernel();

  /// Of two kernels with one name, the earlier is the one that can be forced.
  private static final List<Kernel> ALL =
      List.of(
          new SweepKernel(),
          new TilesKernel(),
          STRIP,
          new SweepWalkKernel(new SweepKernel()),
          new LanesKernel(),
          new LevelsKernel(/* symmetric= */ false),
          new SymmetricKernel(/* isShort= */ false),
          new LevelsKernel(/* symmetric= */ true),
          new BitsKernel(),
          new SweepWalkKernel(new BitsKernel()),
          WALK,
          DirectKernel.SCALAR,
          DirectKernel.SWEPT,
          PLAIN,
          new ShapKernel());

  private Kernels() {}

  public static List<String> names() {
    return ALL.stream().map(Kernel::name).distinct().toList();
  }

  /// Returns the name.
  ///
  /// @throws IllegalArgumentException if no kernel has it
  public static String requireKnown(String name) {
    return named(name).name();
  }

  static Kernel named(String name) {
    for (Kernel kernel : ALL) {
      if (kernel.name().equals(name)) {
        return kernel;
      }
    }
    throw new IllegalArgumentException("there is no kernel '" + name + "'; there are " + names());
  }

  /// The kernels that may share a whole block.
  static List<BlockKernel> forBlocks(boolean vectors) {
    return of(BlockKernel.class, vectors).stream().filter(kernel -> !kernel.equals(STRIP)).toList();
  }

  /// The vector kernels of a type, or else its scalar ones.
  static <K extends Kernel> List<K> of(Class<K> type, boolean vectors) {
    return ALL.stream()
        .filter(kernel -> type.isInstance(kernel) && kernel.needsVectors() == vectors)
        .map(type::cast)
        .toList();
  }
}
