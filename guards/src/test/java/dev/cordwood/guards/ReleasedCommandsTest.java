package dev.cordwood.guards;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParseResult;

/// Every call that a release took still parses. Each file in `commands/` is what [CommandRecorder]
/// printed for one release, and is never changed.
class ReleasedCommandsTest {
  enum Size {
    SMALL,
    VERY_LARGE
  }

  @Command(name = "tool", subcommands = Cut.class)
  static class Tool {}

  @Command(name = "cut", aliases = "slice")
  static class Cut {
    @Parameters(arity = "1..*")
    List<Path> files;

    @Option(names = {"-s", "--size"})
    Size size;

    @Option(names = "--keep", split = ",")
    List<String> keep;

    @Option(names = "--header", negatable = true)
    boolean header;

    @Option(names = "--seed")
    long seed;
  }

  static List<Path> releases() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/commands"))) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void everyCallOfAReleaseStillParses(Path record) throws IOException {
    List<String> calls = Files.readAllLines(record);
    assertThat(calls).contains("cordwood score path path --output margin");
    assertThat(refused(calls, ReleasedCommandsTest::parserFor)).isEmpty();
  }

  @Test
  void theNextReleaseCanBeRecorded() throws ReflectiveOperationException {
    List<String> calls = CommandRecorder.callsOf(CommandRecorder.model());
    assertThat(refused(calls, ReleasedCommandsTest::parserFor)).isEmpty();
  }

  /// An option of [Cut] as a later version has it, and a call that this breaks.
  record Change(OptionSpec.Builder option, String brokenCall) {
    @Override
    public String toString() {
      return brokenCall;
    }
  }

  static Stream<Change> changes() {
    return Stream.of(
        new Change(OptionSpec.builder("--size").type(Size.class), "cut path -s small"),
        new Change(
            OptionSpec.builder("-s", "--size").type(Thread.State.class), "slice path -s small"),
        new Change(OptionSpec.builder("--keep").type(String[].class), "cut path --keep text,text"),
        new Change(
            OptionSpec.builder("--keep").type(String.class), "cut path --keep text --keep text"),
        new Change(OptionSpec.builder("--header").type(boolean.class), "cut path --no-header"),
        new Change(OptionSpec.builder("--header").type(String.class), "cut path --header"),
        new Change(
            OptionSpec.builder("--seed").type(int.class), "cut path --seed " + Long.MAX_VALUE),
        new Change(
            OptionSpec.builder("--seed").type(boolean.class), "cut path --seed " + Long.MAX_VALUE),
        new Change(
            OptionSpec.builder("--seed").type(long.class).required(true), "cut path path path"));
  }

  @ParameterizedTest
  @MethodSource("changes")
  void aChangedOptionIsFound(Change change) {
    List<String> calls = CommandRecorder.callsOf(tool().getCommandSpec());
    assertThat(refused(calls, unused -> tool())).isEmpty();

    CommandLine later = tool();
    CommandSpec cut = later.getSubcommands().get("cut").getCommandSpec();
    OptionSpec changed = change.option().build();
    cut.remove(cut.findOption(changed.longestName())).addOption(changed);
    assertThat(refused(calls, unused -> later))
        .anyMatch(call -> call.startsWith("tool " + change.brokenCall() + ": "));
  }

  private static CommandLine tool() {
    return new CommandLine(new Tool())
        .registerConverter(Size.class, name -> name.equals("small") ? Size.SMALL : Size.VERY_LARGE);
  }

  /// The command's own parser, which it sets up by the first argument.
  private static CommandLine parserFor(String first) {
    try {
      return (CommandLine)
          CommandRecorder.methodOfMain("parser").invoke(null, null, new String[] {first});
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException(failure);
    }
  }

  /// The calls that fail, each with the reason.
  private static List<String> refused(List<String> calls, Function<String, CommandLine> parserFor) {
    Map<String, CommandLine> parsers = new HashMap<>();
    List<String> refused = new ArrayList<>();
    for (String call : calls) {
      List<String> words = Stream.of(call.split(" ", -1)).skip(1).toList();
      CommandLine parser =
          parsers.computeIfAbsent(words.isEmpty() ? "" : words.getFirst(), parserFor);
      problem(parser, words).ifPresent(problem -> refused.add(call + ": " + problem));
    }
    return refused;
  }

  /// A call may parse and yet mean something else. In a recorded one, the words before the first
  /// option are commands and positional parameters, and each comma divides two values.
  private static Optional<String> problem(CommandLine parser, List<String> words) {
    ParseResult result;
    try {
      result = parser.parseArgs(words.toArray(String[]::new));
    } catch (ParameterException failure) {
      return Optional.of(failure.getMessage());
    }
    long parameters = words.stream().takeWhile(word -> !word.startsWith("-")).count();
    for (; result.hasSubcommand(); result = result.subcommand()) {
      parameters--;
    }
    if (valuesOf(result.matchedPositionals()).count() != parameters) {
      return Optional.of("it has other positional parameters");
    }
    return valuesOf(result.matchedOptions())
        .filter(value -> value.contains(","))
        .findFirst()
        .map(value -> value + " is not split");
  }

  private static Stream<String> valuesOf(List<? extends ArgSpec> arguments) {
    return arguments.stream().distinct().flatMap(argument -> argument.stringValues().stream());
  }
}
