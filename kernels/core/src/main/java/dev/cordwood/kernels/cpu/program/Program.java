package dev.cordwood.kernels.cpu.program;

import dev.cordwood.kernels.Executor;
import java.util.List;

/// A forest compiled for blocks of rows, or for lone rows.
public interface Program extends Executor {
  /// The name of each tree's kernel.
  List<String> kernels();

  /// Whether a call now runs any Vector API code, if only to rank its rows.
  boolean usesVectors();
}
