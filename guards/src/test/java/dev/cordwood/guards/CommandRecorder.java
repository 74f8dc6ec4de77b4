package dev.cordwood.guards;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/// Prints sample calls that cover the picocli model of the command on the class path: every
/// subcommand and option under each of its names, each number of values, and each constant.
///
/// It runs as a source file on a release's own jars, so it uses no other class of this module.
final class CommandRecorder {
  /// Numbers are as wide as their type allows, so that a narrower type refuses them.
  private static final Map<Class<?>, String> SAMPLES =
      Map.of(
          String.class, "text",
          Character.class, "c",
          Path.class, "path",
          int.class, "2147483647",
          Integer.class, "2147483647",
          long.class, "9223372036854775807",
          Long.class, "9223372036854775807",
          double.class, "0.5",
          Double.class, "0.5");

  private CommandRecorder() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    callsOf(model()).forEach(System.out::println);
  }

  static CommandSpec model() throws ReflectiveOperationException {
    Constructor<?> main = Class.forName("dev.cordwood.cli.Main").getDeclaredConstructor();
    main.setAccessible(true);
    CommandLine root = new CommandLine(main.newInstance());
    // A command needs its streams only when it runs.
    Map<?, ?> subcommands = (Map<?, ?>) methodOfMain("subcommands").invoke(null, (Object) null);
    subcommands.values().forEach(maker -> root.addSubcommand(((Supplier<?>) maker).get()));
    return root.getCommandSpec();
  }

  static Method methodOfMain(String name) throws ClassNotFoundException {
    Method method =
        Arrays.stream(Class.forName("dev.cordwood.cli.Main").getDeclaredMethods())
            .filter(each -> each.getName().equals(name))
            .findFirst()
            .orElseThrow();
    method.setAccessible(true);
    return method;
  }

  static List<String> callsOf(CommandSpec root) {
    return callsOf(root.name(), root).distinct().toList();
  }

  /// The shortest call, and then one for each way to give each argument.
  private static Stream<String> callsOf(String name, CommandSpec command) {
    List<String> calls = new ArrayList<>();
    calls.add(call(name, command, 0, null, ""));
    for (int given = 1; given <= command.positionalParameters().size(); given++) {
      PositionalParamSpec last = command.positionalParameters().get(given - 1);
      for (String words : valuesOf(last)) {
        calls.add(call(name, command, given, last, words));
      }
    }
    for (OptionSpec option : command.options()) {
      usesOf(option).forEach(words -> calls.add(call(name, command, 0, option, words)));
    }
    // The map has an entry for each alias too.
    return Stream.concat(
        calls.stream(),
        command.subcommands().entrySet().stream()
            .flatMap(sub -> callsOf(name + " " + sub.getKey(), sub.getValue().getCommandSpec())));
  }

  /// A call with `words` for one argument, a sample for each that is required, and at least
  /// `parameters` positional parameters. Those come first.
  private static String call(
      String name, CommandSpec command, int parameters, ArgSpec varied, String words) {
    List<String> call = new ArrayList<>(List.of(name));
    for (PositionalParamSpec parameter : command.positionalParameters()) {
      if (parameter.equals(varied)) {
        call.add(words);
      } else if (parameter.arity().min() > 0 || parameter.index().min() < parameters) {
        call.add(valuesOf(parameter).getFirst());
      }
    }
    for (OptionSpec option : command.options()) {
      if (option.equals(varied)) {
        call.add(words);
      } else if (option.required()) {
        call.add(usesOf(option).getFirst());
      }
    }
    return String.join(" ", call);
  }

  private static List<String> usesOf(OptionSpec option) {
    List<String> uses = new ArrayList<>();
    for (String name : option.names()) {
      if (option.arity().max() > 0) {
        valuesOf(option).forEach(words -> uses.add(name + " " + words));
      }
      if (option.arity().min() == 0) {
        uses.add(name);
      }
      if (option.negatable()) {
        CommandSpec command = option.command();
        uses.add(command.negatableOptionTransformer().makeNegative(name, command));
      }
    }
    if (option.isMultiValue()) {
      uses.add(uses.getFirst() + " " + uses.getFirst());
    }
    return uses;
  }

  private static List<String> valuesOf(ArgSpec argument) {
    Class<?>[] types = argument.auxiliaryTypes();
    String key = argument.typeInfo().isMap() ? samplesOf(types[0]).getFirst() + "=" : "";
    List<String> samples = samplesOf(types[types.length - 1]).stream().map(key::concat).toList();
    String first = samples.getFirst();
    int fewest = Math.max(1, argument.arity().min());
    int most = argument.arity().isVariable() ? fewest + 2 : argument.arity().max();
    List<String> values = new ArrayList<>();
    samples.forEach(sample -> values.add(String.join(" ", Collections.nCopies(fewest, sample))));
    if (most > fewest) {
      values.add(String.join(" ", Collections.nCopies(most, first)));
    }
    if (!argument.splitRegex().isEmpty()) {
      values.add(first + argument.splitRegex() + first);
    }
    return values;
  }

  /// Constants as the manual spells them, and one as Java does, which the command also takes.
  private static List<String> samplesOf(Class<?> type) {
    if (type.isEnum()) {
      List<String> names =
          Arrays.stream(type.getEnumConstants()).map(value -> ((Enum<?>) value).name()).toList();
      return Stream.concat(
              names.stream().map(name -> name.toLowerCase(Locale.ROOT).replace('_', '-')),
              Stream.of(names.getLast()))
          .toList();
    }
    if (!SAMPLES.containsKey(type)) {
      throw new IllegalStateException("CommandRecorder needs a sample of " + type);
    }
    return List.of(SAMPLES.get(type));
  }
}
