package dev.cordwood.kernels.offload;

import dev.cordwood.kernels.Executor;

/// A forest in device memory. Unlike other executors it takes any number of rows, uses no scratch
/// memory, and allocates in its calls.
public interface ResidentForest extends Executor, AutoCloseable {
  /// Waits for calls in progress and frees the memory. Later calls throw [IllegalStateException].
  @Override
  void close();
}
