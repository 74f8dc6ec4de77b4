package dev.cordwood.cli.common;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options of a command whose result is a report.
public final class ReportOptions {
  /// Describes `--json`.
  public static final String JSON = "Write the report as JSON.";

  @Option(names = "--json", description = JSON)
  public boolean json;

  @Option(names = "-o", paramLabel = "FILE", description = Destination.DESCRIPTION)
  public @Nullable Path target;
}
