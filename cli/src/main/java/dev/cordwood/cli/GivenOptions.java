package dev.cordwood.cli;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Deals with options that may have been left out.
final class GivenOptions {
  private GivenOptions() {}

  /// Hands a value to a builder, whose refusal is then a wrong call. Null keeps its default.
  static <T> void ifGiven(@Nullable T value, Consumer<T> setter) {
    if (value != null) {
      var _ =
          Failure.checkingOptions(
              () -> {
                setter.accept(value);
                return value;
              });
    }
  }
}
