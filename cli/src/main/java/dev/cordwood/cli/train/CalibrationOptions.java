package dev.cordwood.cli.train;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.trainer.Calibration;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options that say what a model's probabilities and intervals mean.
@HelpSection("Class weights, calibration and intervals")
final class CalibrationOptions {
  @Option(
      names = "--class-weight",
      paramLabel = "WEIGHTS",
      split = ",",
      description = "balanced, or a weight for some classes, such as fraud=10.")
  private List<String> classWeights = List.of();

  @Option(
      names = "--calibration",
      paramLabel = "METHOD",
      description = "sigmoid, isotonic or none: fit the probabilities to held-out rows.")
  private Calibration calibration = Calibration.NONE;

  @Option(
      names = "--interval",
      paramLabel = "COVERAGE",
      description = "Calibrate a prediction interval, such as 0.9, for score --output interval.")
  private @Nullable Double coverage;

  @Option(
      names = "--constant-width",
      description = "Give the interval one width, rather than one that follows the row.")
  private boolean constantWidth;

  @Option(
      names = "--calibration-share",
      paramLabel = "X",
      description = "The share of rows to calibrate on. Default: 0.15.")
  private @Nullable Double share;

  void apply(GbdtTrainer.Builder builder) {
    if (share != null && !calibrates()) {
      throw Failure.wrongCall("--calibration-share applies to --interval and --calibration only");
    }
    if (constantWidth && coverage == null) {
      throw Failure.wrongCall("--constant-width applies to --interval only");
    }
    builder.calibration(calibration).constantWidth(constantWidth);
    ifGiven(coverage, builder::interval);
    ifGiven(share, builder::calibrationShare);
    classWeights.forEach(each -> weigh(each, builder));
  }

  boolean calibrates() {
    return coverage != null || calibration != Calibration.NONE;
  }

  private static void weigh(String given, GbdtTrainer.Builder builder) {
    if (given.equals("balanced")) {
      builder.balanceClasses(true);
      return;
    }
    // A class may be named <=50K.
    int sign = given.lastIndexOf('=');
    if (sign < 0) {
      throw notAWeight(given);
    }
    try {
      builder.classWeight(given.substring(0, sign), Double.parseDouble(given.substring(sign + 1)));
    } catch (NumberFormatException unreadable) {
      throw notAWeight(given);
    }
  }

  private static Failure notAWeight(String given) {
    return Failure.wrongCall("--class-weight takes balanced or CLASS=WEIGHT, not '" + given + "'");
  }
}
