package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.Executor;
import java.util.List;

/// A forest made ready for one manner of scoring. All threads share it.
interface Program extends Executor {
  /// The kernel of each tree.
  List<Kernel> kernels();
}
