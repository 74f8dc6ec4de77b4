package dev.cordwood.kernels.cpu.jit;

/// Vector code and scalar code that give the same bits. Each method makes a task for one thread,
/// which runs its code on made-up data, and after its first run allocates nothing of its own.
public interface Twins {
  Runnable vectorTask();

  Runnable scalarTask();

  /// The scalar code will not be asked for again, so its memory may go.
  default void retireScalar() {}
}
