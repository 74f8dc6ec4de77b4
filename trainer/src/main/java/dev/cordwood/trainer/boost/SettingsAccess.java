package dev.cordwood.trainer.boost;

import static java.util.Objects.requireNonNull;

import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/// Gives a public [GbdtTrainer]'s settings to another package that runs the [Booster] itself.
public final class SettingsAccess {
  private record Getters(
      Function<GbdtTrainer, GbdtSettings> settings, ToIntFunction<GbdtTrainer> threads) {}

  private static volatile @Nullable Getters installed;

  private SettingsAccess() {}

  /// Called once, by [GbdtTrainer].
  public static void install(
      Function<GbdtTrainer, GbdtSettings> settings, ToIntFunction<GbdtTrainer> threads) {
    installed = new Getters(settings, threads);
  }

  public static GbdtSettings of(GbdtTrainer trainer) {
    return requireNonNull(installed).settings().apply(trainer);
  }

  public static int threadsOf(GbdtTrainer trainer) {
    return requireNonNull(installed).threads().applyAsInt(trainer);
  }
}
