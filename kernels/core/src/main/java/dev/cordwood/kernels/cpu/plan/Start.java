package dev.cordwood.kernels.cpu.plan;

/// Who pays for having the JIT compile a plan's vector kernels. In each case scalar kernels take
/// their place if they do not get faster.
public enum Start {
  /// Scalar kernels answer, while a background thread warms the vector ones.
  SCALAR,

  /// Callers run the vector kernels from the first call.
  VECTOR,

  /// The thread that plans warms them, for a few seconds.
  WARM
}
