package dev.cordwood.cli.common;

import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// Keeps a file's ending from promising a picture that it does not hold.
public final class ChartFile {
  private ChartFile() {}

  /// Whether the ending is that of a picture which Cordwood cannot draw.
  public static boolean isOtherPicture(@Nullable Path file) {
    return String.valueOf(file).toLowerCase(Locale.ROOT).matches(".*\\.(png|jpe?g|pdf)");
  }

  public static void requireSvg(@Nullable Path chart) {
    if (isOtherPicture(chart)) {
      throw Failure.wrongCall("--chart draws SVG; give the file the ending .svg");
    }
  }
}
