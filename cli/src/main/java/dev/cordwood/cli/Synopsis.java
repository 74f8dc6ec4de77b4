package dev.cordwood.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/// The first line of a command's help, with only what a call must have. Picocli's own spells out
/// every option, which for `train` fills a screen.
final class Synopsis {
  private Synopsis() {}

  /// Applies to the subcommands that `command` has by now.
  static void teach(CommandLine command) {
    Map<String, IHelpSectionRenderer> sections = new LinkedHashMap<>(command.getHelpSectionMap());
    sections.put(UsageMessageSpec.SECTION_KEY_SYNOPSIS, help -> of(help.commandSpec()));
    command.setHelpSectionMap(sections);
  }

  private static String of(CommandSpec command) {
    List<String> words = new ArrayList<>(List.of(command.qualifiedName()));
    command.positionalParameters().stream()
        .map(
            parameter -> {
              String label = parameter.paramLabel() + (parameter.isMultiValue() ? "..." : "");
              return parameter.arity().min() == 0 ? "[" + label + "]" : label;
            })
        .forEach(words::add);
    command.options().stream()
        .filter(OptionSpec::required)
        .map(option -> option.longestName() + " " + option.paramLabel())
        .forEach(words::add);
    if (!command.subcommands().isEmpty()) {
      words.add("COMMAND");
    }
    words.add("[OPTIONS]");
    return String.join(" ", words) + System.lineSeparator();
  }
}
