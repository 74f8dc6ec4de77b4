package dev.cordwood.trainer.support;

import static java.util.Objects.requireNonNull;

import dev.cordwood.trainer.RunControl;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/// A run's side of a [RunControl], which its users do not see.
public final class RunControlAccess {
  private static volatile @Nullable Predicate<RunControl> installed;

  private RunControlAccess() {}

  /// Called once, by [RunControl].
  public static void install(Predicate<RunControl> access) {
    installed = access;
  }

  /// Waits while the run is paused, and returns whether to take another step.
  public static boolean awaitTurn(RunControl control) {
    return requireNonNull(installed).test(control);
  }
}
