package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.Executor;
import java.util.List;

/// A forest made ready for one manner of scoring. Immutable, and shared by all threads.
sealed interface Program permits BlockProgram, ColdStart, RowProgram, PlainProgram, ShapProgram {
  /// The kernel of each tree.
  List<Kernel> kernels();

  Executor newExecutor();
}
