package dev.cordwood.kernels.offload;

import dev.cordwood.kernels.Executor;
import java.util.List;

/// A forest in device memory. Unlike other executors it takes any number of rows, uses no scratch
/// memory, and allocates in its calls.
public interface ResidentForest extends Executor, AutoCloseable {
  /// The name of each tree's kernel.
  List<String> kernels();

  /// How many rows to pass in a call when this many threads share a batch.
  int blockRows(int threads);

  /// Waits for calls in progress and frees the memory. Later calls throw [IllegalStateException].
  @Override
  void close();
}
