package dev.cordwood.trainer.boost;

import static java.util.Objects.requireNonNull;

import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// Gives a public [GbdtTrainer]'s settings to another package that runs the [Booster] itself.
public final class SettingsAccess {
  private static volatile @Nullable Function<GbdtTrainer, GbdtSettings> installed;

  private SettingsAccess() {}

  /// Called once, by [GbdtTrainer].
  public static void install(Function<GbdtTrainer, GbdtSettings> access) {
    installed = access;
  }

  public static GbdtSettings of(GbdtTrainer trainer) {
    return requireNonNull(installed).apply(trainer);
  }
}
