package dev.cordwood.kernels.offload;

import java.util.OptionalLong;

/// Abandons a step on the GPU that has overrun, at the next time that the host has waited for it.
/// One thread uses it.
public final class Deadline implements Runnable {
  /// The step was abandoned. The GPU is sound, but what it holds for the work is half changed.
  public static final class Missed extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Missed() {
      super("the GPU has used up its time");
    }
  }

  private final AutoGpu gpu;
  private OptionalLong time = OptionalLong.empty();

  public Deadline(AutoGpu gpu) {
    this.gpu = gpu;
  }

  public void set(long nanoTime) {
    time = OptionalLong.of(nanoTime);
  }

  public void clear() {
    time = OptionalLong.empty();
  }

  @Override
  public void run() {
    if (time.isPresent() && gpu.now() - time.getAsLong() > 0) {
      throw new Missed();
    }
  }
}
