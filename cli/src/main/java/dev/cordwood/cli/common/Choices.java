package dev.cordwood.cli.common;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.TypeConversionException;

/// People type an enum's constants in lower case, with hyphens.
public final class Choices {
  private Choices() {}

  public static String nameOf(Enum<?> constant) {
    return hyphenated(constant.name());
  }

  /// Such as `a, b or c`.
  static String list(List<? extends Enum<?>> constants) {
    return list(constants.stream().map(Choices::nameOf).toList(), "or");
  }

  static String list(List<String> names, String conjunction) {
    return names.size() < 2
        ? String.join("", names)
        : String.join(", ", names.subList(0, names.size() - 1))
            + " "
            + conjunction
            + " "
            + names.getLast();
  }

  /// Lets a command and its subcommands read every option whose value is a constant.
  public static void teach(CommandLine command) {
    command.getCommandSpec().options().stream()
        .map(OptionSpec::type)
        .filter(Class::isEnum)
        .forEach(type -> teach(command, type));
    command.getSubcommands().values().forEach(Choices::teach);
  }

  public static String hyphenated(String name) {
    return name.toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static <T> void teach(CommandLine command, Class<T> type) {
    command.registerConverter(type, typed -> type.cast(parse(type.getEnumConstants(), typed)));
  }

  private static Enum<?> parse(Object[] values, String typed) {
    List<Enum<?>> constants = Stream.of(values).<Enum<?>>map(value -> (Enum<?>) value).toList();
    return constants.stream()
        .filter(constant -> nameOf(constant).equals(hyphenated(typed)))
        .findFirst()
        .orElseThrow(
            () ->
                new TypeConversionException("choose " + list(constants) + ", not '" + typed + "'"));
  }
}
