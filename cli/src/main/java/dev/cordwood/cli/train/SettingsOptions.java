package dev.cordwood.cli.train;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.trainer.tuning.NamedSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/// The options that give settings by name. Each setting stands for an ordinary option, and becomes
/// that before the command looks at any, so both ways have the same checks and the same result.
final class SettingsOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description =
          "A setting by name, such as max-leaves=63; LightGBM's and XGBoost's names work too. Repeat it for each.")
  private List<String> assignments = List.of();

  @Option(
      names = "--settings",
      paramLabel = "FILE",
      description = "Settings as JSON, or as lines of NAME = VALUE. Options and --set win over it.")
  @Nullable Path file;

  /// Parses the call again, with an option for each setting. The command must call this first.
  void expand() {
    if (file == null && assignments.isEmpty()) {
      return;
    }
    CommandLine own = command.commandLine();
    CommandLine root = own.getCommandSpec().root().commandLine();
    List<String> call = new ArrayList<>(root.getParseResult().originalArgs());
    List<String> more = new ArrayList<>();
    Failure.checkingOptions(this::named)
        .asMap()
        .forEach(
            (name, value) -> {
              if (matched(name).isEmpty()) {
                more.addAll(wordsFor(optionFor(name), value));
              }
            });
    call.addAll(call.indexOf(own.getCommandName()) + 1, more);
    root.parseArgs(call.toArray(String[]::new));
  }

  /// The settings that the call gives in any way, but for the threads, which change no model.
  NamedSettings given() {
    NamedSettings given = NamedSettings.of(Map.of());
    for (String name : NamedSettings.names()) {
      OptionSpec option = matched(name).orElse(null);
      if (option != null && !name.equals("threads")) {
        Object value =
            option.getValue() instanceof Boolean flag ? flag : option.originalStringValues();
        given = given.with(name, value);
      }
    }
    return given;
  }

  private NamedSettings named() {
    Map<String, String> values = new LinkedHashMap<>();
    for (String assignment : assignments) {
      String[] parts = assignment.split("=", 2);
      if (parts.length < 2) {
        throw Failure.wrongCall("--set takes NAME=VALUE, not '" + assignment + "'");
      }
      if (values.put(parts[0], parts[1]) != null) {
        throw Failure.wrongCall("--set gives " + parts[0] + " twice");
      }
    }
    NamedSettings set = NamedSettings.of(values);
    for (String name : set.asMap().keySet()) {
      if (matched(name).isPresent()) {
        throw Failure.wrongCall("both --set and %s give %s".formatted(optionFor(name), name));
      }
    }
    return file == null ? set : NamedSettings.load(file).with(set);
  }

  private Optional<OptionSpec> matched(String setting) {
    return Optional.ofNullable(
        command.commandLine().getParseResult().matchedOption(optionFor(setting)));
  }

  /// As settings, a bare `gamma` and `alpha` would be taken for XGBoost's.
  private static String optionFor(String setting) {
    return "--" + setting.replaceFirst("^focal-", "");
  }

  private static List<String> wordsFor(String option, Object value) {
    return switch (value) {
      case Boolean flag -> flag ? List.of(option) : List.of();
      case List<?> items -> items.stream().map(item -> option + "=" + item).toList();
      default -> List.of(option + "=" + value);
    };
  }
}
