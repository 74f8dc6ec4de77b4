package dev.cordwood.cli.common;

import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/// Passes on the options that were given, and refuses those that do not apply.
public final class GivenOptions {
  private GivenOptions() {}

  /// Hands a value to a builder, whose refusal is then a wrong call. Null keeps its default.
  public static <T> void ifGiven(@Nullable T value, Consumer<T> setter) {
    if (value != null) {
      var unused =
          Failure.checkingOptions(
              () -> {
                setter.accept(value);
                return value;
              });
    }
  }

  /// Refuses each given option that some constant of a choice `takes`, but not the `chosen` one.
  /// `chooser` is the option that makes the choice.
  public static <E extends Enum<E>> void requireOwn(
      CommandSpec spec, String chooser, E chosen, BiPredicate<E, String> takes) {
    requireAllowed(
        spec,
        chooser + " " + Choices.nameOf(chosen),
        option -> takes.test(chosen, option),
        option -> takers(chooser, chosen.getDeclaringClass(), each -> takes.test(each, option)));
  }

  /// Refuses each given option that is not `allowed` in this `use`, and has `takers` to name.
  public static void requireAllowed(
      CommandSpec spec,
      String use,
      Predicate<String> allowed,
      Function<String, Optional<String>> takers) {
    for (OptionSpec given : spec.commandLine().getParseResult().matchedOptions()) {
      String option = given.longestName();
      Optional<String> others = allowed.test(option) ? Optional.empty() : takers.apply(option);
      if (others.isPresent()) {
        throw Failure.wrongCall(
            "%s does not apply to %s; it is for %s".formatted(option, use, others.get()));
      }
    }
  }

  /// Such as `--learner arf or sgbt`; empty if no constant `takes` the option.
  public static <E extends Enum<E>> Optional<String> takers(
      String chooser, Class<E> type, Predicate<E> takes) {
    List<E> takers = Stream.of(type.getEnumConstants()).filter(takes).toList();
    return takers.isEmpty() ? Optional.empty() : Optional.of(chooser + " " + Choices.list(takers));
  }
}
