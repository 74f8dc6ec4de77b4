package dev.cordwood.trainer.devices;

import java.util.Locale;
import java.util.regex.Pattern;

/// The lines of a check, and whether any was a failure.
final class Report {
  private final StringBuilder text = new StringBuilder();
  private boolean failed;

  void heading(String title) {
    text.append(text.isEmpty() ? "" : "\n").append(title).append('\n');
  }

  void line(String name, String value) {
    text.append(String.format(Locale.ROOT, "  %-38s %s\n", name, anonymous(value)));
  }

  void failure(String name, String problem) {
    failed = true;
    line(name, "FAILED: " + problem);
  }

  boolean hasFailed() {
    return failed;
  }

  @Override
  public String toString() {
    return text.toString();
  }

  /// A driver's messages may name its cache, or a temporary folder.
  private static String anonymous(String value) {
    String home = System.getProperty("user.home", "");
    String user = Pattern.quote(System.getProperty("user.name", "?"));
    return (home.length() > 1 ? value.replace(home, "~") : value)
        .replaceAll("(?<=[/\\\\_-])" + user + "(?!\\p{Alnum})", "USER");
  }
}
