package dev.cordwood.cli.common;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/// One line on a terminal that shows how far a command has come. It appears only once the work has
/// taken a moment, and is wiped at the end.
public final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 30;
  private static final long PAUSE_NANOS = Duration.ofMillis(200).toNanos();

  private final PrintWriter terminal;
  private final boolean visible;
  private long lastDrawn = System.nanoTime();
  private int drawnChars;

  public ProgressBar(PrintWriter terminal, boolean visible) {
    this.terminal = terminal;
    this.visible = visible;
  }

  /// `share` is from 0 to 1, or empty when the total is unknown.
  public void update(long rows, OptionalDouble share) {
    show(() -> line(rows, share));
  }

  public void show(Supplier<String> status) {
    if (visible && System.nanoTime() - lastDrawn >= PAUSE_NANOS) {
      lastDrawn = System.nanoTime();
      String line = status.get();
      drawnChars = Math.max(drawnChars, line.length());
      terminal.print("\r" + line + " ".repeat(drawnChars - line.length()));
      terminal.flush();
    }
  }

  static String line(long rows, OptionalDouble share) {
    String count = String.format(Locale.ROOT, "%,d rows", rows);
    if (share.isEmpty()) {
      return count;
    }
    int percent = (int) Math.clamp(100 * share.getAsDouble(), 0, 100);
    int filled = percent * WIDTH / 100;
    return String.format(
        Locale.ROOT,
        "[%s%s] %3d%%  %s",
        "#".repeat(filled),
        " ".repeat(WIDTH - filled),
        percent,
        count);
  }

  @Override
  public void close() {
    if (drawnChars > 0) {
      terminal.print("\r" + " ".repeat(drawnChars) + "\r");
      terminal.flush();
      drawnChars = 0;
    }
  }
}
