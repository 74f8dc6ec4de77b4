package dev.cordwood.data.support;

/// Text from users' files must not move the cursor or start a new line.
public final class Printable {
  private Printable() {}

  public static String of(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", "?");
  }
}
