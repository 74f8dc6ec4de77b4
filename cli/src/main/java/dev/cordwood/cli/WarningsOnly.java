package dev.cordwood.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.logging.LogManager;

/// Sets up Java's logging so that libraries' warnings look like the command's own, and their
/// chatter is dropped. The log manager finds it by name, which is why it is public.
public final class WarningsOnly {
  private static final String SETTINGS =
      """
      handlers=java.util.logging.ConsoleHandler
      .level=WARNING
      java.util.logging.SimpleFormatter.format=cordwood: %5$s%n
      """;

  public WarningsOnly() throws IOException {
    LogManager.getLogManager()
        .readConfiguration(new ByteArrayInputStream(SETTINGS.getBytes(ISO_8859_1)));
  }
}
