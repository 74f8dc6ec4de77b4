package dev.cordwood.kernels.cpu;

import java.util.concurrent.atomic.AtomicBoolean;

/// Tells the user why scalar kernels run, once in a JVM.
public final class ScalarNotice {
  private static final AtomicBoolean GIVEN = new AtomicBoolean();

  private ScalarNotice() {}

  /// For a cause that is known, and that `remedy` removes.
  public static void withRemedy(String remedy) {
    give("For the far faster vector kernels, " + remedy + ".");
  }

  public static void give(String reason) {
    if (!GIVEN.getAndSet(true)) {
      System.getLogger("dev.cordwood")
          .log(System.Logger.Level.WARNING, "Cordwood is using scalar kernels. " + reason);
    }
  }
}
