package dev.cordwood.cli;

import dev.cordwood.cli.common.Choices;
import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Streams;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "completion", description = "Writes the completion script for Bash and Zsh.")
final class CompletionCommand implements Runnable {
  /// An argument's choices in the script. They are the names of an enum's constants.
  private static final Pattern CHOICES = Pattern.compile("(?<=_args=\\()[^)]*");

  private final Streams streams;

  @Spec private CommandSpec spec;

  @Option(names = "-o", paramLabel = "FILE", description = Destination.DESCRIPTION)
  private @Nullable Path target;

  CompletionCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {

    String script =
        CHOICES
            .matcher(AutoComplete.bash(spec.root().name(), spec.root().commandLine()))
            .replaceAll(names -> Matcher.quoteReplacement(Choices.hyphenated(names.group())));
    Destination.writeText(target, script, streams);
  }
}
