package dev.cordwood.trainer.stream.common;

import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.state.StateReader;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/// The stored form of one kind of streaming learner: its settings, and then its state.
public record LearnerFormat<S extends LearnerSettings, T extends LearnerState>(
    StateFormat envelope, SettingsReader<S> settings, BiFunction<StateReader, S, T> state) {

  /// Reads stored settings.
  @FunctionalInterface
  public interface SettingsReader<S> {
    /// `own` supplies a user's code, which is not stored; it is null unless a learner is restored.
    S read(StateReader in, @Nullable S own);
  }

  public String kind() {
    return envelope.kind();
  }

  public byte[] write(S itsSettings, T itsState) {
    return envelope.write(
        itsSettings.formatVersion(),
        out -> {
          itsSettings.write(out);
          itsState.write(out);
        });
  }

  /// The saved learner, which `learner` puts together.
  public <L> L read(byte[] saved, BiFunction<S, T, L> learner) {
    return read(saved, null, learner);
  }

  /// The state of a saved learner, which must have been built with these settings.
  public T readStateFor(S own, byte[] saved) {
    return read(
        saved,
        own,
        (savedSettings, savedState) -> {
          own.requireSameAs(savedSettings);
          return savedState;
        });
  }

  private <R> R read(byte[] saved, @Nullable S own, BiFunction<S, T, R> result) {
    return envelope.read(
        saved,
        in -> {
          S savedSettings = settings.read(in, own);
          return result.apply(savedSettings, state.apply(in, savedSettings));
        });
  }
}
