package dev.cordwood.cli;

import dev.cordwood.cli.common.HelpSection;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/// Lays out `--help`. Picocli's own synopsis spells out every option, which for `train` fills a
/// screen, and its list of options has no sections.
final class HelpPages {
  private static final String GENERAL = "Options";

  private HelpPages() {}

  /// Applies to the subcommands that `command` has by now.
  static void teach(CommandLine command) {
    Map<String, IHelpSectionRenderer> sections = new LinkedHashMap<>(command.getHelpSectionMap());
    sections.put(UsageMessageSpec.SECTION_KEY_SYNOPSIS, help -> synopsis(help.commandSpec()));
    sections.put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, HelpPages::options);
    command.setHelpSectionMap(sections);
  }

  /// Only what a call must have.
  private static String synopsis(CommandSpec command) {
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

  private static String options(Help help) {
    Map<String, List<OptionSpec>> sections = new LinkedHashMap<>();
    sections.put(GENERAL, new ArrayList<>());
    sections.put(HelpSection.COLUMNS, new ArrayList<>());
    for (OptionSpec option : help.commandSpec().options()) {
      sections.computeIfAbsent(sectionOf(option), unused -> new ArrayList<>()).add(option);
    }
    sections.values().removeIf(List::isEmpty);
    StringBuilder text = new StringBuilder();
    sections.forEach(
        (heading, options) ->
            text.append("%n%s:%n".formatted(heading))
                .append(
                    help.optionListExcludingGroups(
                        options, help.createDefaultLayout(), null, new ValueLabels())));
    return text.toString();
  }

  private static String sectionOf(OptionSpec option) {
    HelpSection section =
        option.userObject() instanceof Field field
            ? field.getDeclaringClass().getAnnotation(HelpSection.class)
            : null;
    return section == null ? GENERAL : section.value();
  }

  /// Values as the manual shows them: `--ignore COLUMNS`, and `--quantile Q,...` for a list whose
  /// label is no plural.
  private static final class ValueLabels implements Help.IParamLabelRenderer {
    @Override
    public Help.Ansi.Text renderParameterLabel(
        ArgSpec option, Help.Ansi ansi, List<Help.Ansi.IStyle> styles) {
      String label = option.paramLabel();
      boolean needsDots = !option.splitRegex().isEmpty() && !label.endsWith("S");
      return ansi.text(option.arity().max() == 0 ? "" : " " + label + (needsDots ? ",..." : ""));
    }

    @Override
    public String separator() {
      return " ";
    }
  }
}
