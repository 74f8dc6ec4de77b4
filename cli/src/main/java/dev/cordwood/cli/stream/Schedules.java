package dev.cordwood.cli.stream;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.trainer.stream.RateSchedule;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Reads the value of `--schedule`.
final class Schedules {
  private Schedules() {}

  static RateSchedule parse(String text) {
    Matcher parts =
        Pattern.compile("(linear|exponential|cosine|plateau),([\\d.eE-]+),([\\d.eE-]+),(\\d{1,18})")
            .matcher(text);
    try {
      if (parts.matches()) {
        double first = Double.parseDouble(parts.group(2));
        double last = Double.parseDouble(parts.group(3));
        long rows = Long.parseLong(parts.group(4));
        return switch (parts.group(1)) {
          case "linear" -> RateSchedule.linear(first, last, rows);
          case "exponential" -> RateSchedule.exponential(first, last, rows);
          case "cosine" -> RateSchedule.cosine(first, last, rows);
          default -> RateSchedule.plateau(first, last, rows);
        };
      }
    } catch (NumberFormatException e) {
      // The message below says what is expected.
    }
    throw Failure.wrongCall(
        "--schedule takes linear, exponential, cosine or plateau, then two rates and a number of rows, such as cosine,0.1,0.03,5000");
  }
}
