package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.data.rows.LossChoice;
import dev.cordwood.data.rows.TargetValues;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.support.LossSpec;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options that choose the loss, and with it what the target's values mean.
@HelpSection("The loss")
public final class LossOptions {
  @Option(
      names = "--loss",
      paramLabel = "NAME",
      description =
          "squared, absolute, pseudo-huber, quantile, poisson, gamma, tweedie, logistic, softmax, multi-label, focal or, with train's --group, lambdarank. Default: by the target.")
  private @Nullable String name;

  @Option(names = "--delta", paramLabel = "X", description = "For pseudo-huber. Default: 1.")
  private @Nullable Double delta;

  @Option(
      names = "--quantile",
      paramLabel = "Q",
      split = ",",
      description =
          "The quantile to predict, or several. It implies --loss quantile, whose default is 0.5.")
  private double @Nullable [] quantiles;

  @Option(names = "--power", paramLabel = "P", description = "For tweedie. Default: 1.5.")
  private @Nullable Double power;

  @Option(names = "--gamma", paramLabel = "X", description = "For focal. Default: 2.")
  private @Nullable Double gamma;

  @Option(
      names = "--alpha",
      paramLabel = "X",
      split = ",",
      description = "For focal: one weight, or one for each class in sorted order.")
  private double @Nullable [] alphas;

  /// Refuses wrong options before any data is read.
  public void check() {
    requireFor("pseudo-huber", "--delta", delta);
    requireFor("quantile", "--quantile", quantiles);
    requireFor("tweedie", "--power", power);
    requireFor("focal", "--gamma", gamma);
    requireFor("focal", "--alpha", alphas);
    named(Objects.requireNonNullElse(chosen(), "squared"));
  }

  /// As [#check], for the network of `--learner reptile`.
  public void checkForNetwork() {
    if (name != null && !List.of("squared", "logistic", "softmax").contains(name)) {
      throw Failure.wrongCall(
          "--learner reptile takes --loss squared, logistic or softmax, not '" + name + "'");
    }
  }

  /// The classes that such a network predicts, or none if it predicts values.
  public List<String> classesForNetwork(
      Supplier<TargetValues> survey, boolean isText, String tableName) {
    Loss asked = given();
    List<String> classes =
        LossChoice.of(asked, survey, isText, false, List.of(), tableName).classes();
    if (classes.isEmpty() && asked != null && LossChoice.isForClasses(asked)) {
      throw Failure.badInput(
          tableName
              + ": the target holds no classes, which --learner reptile needs for the "
              + name
              + " loss");
    }
    return classes;
  }

  /// Null if the target is to choose.
  public @Nullable Loss given() {
    String loss = chosen();
    return loss == null ? null : named(loss);
  }

  private @Nullable String chosen() {
    return name == null && quantiles != null ? "quantile" : name;
  }

  private void requireFor(String loss, String option, @Nullable Object value) {
    if (value != null && !loss.equals(chosen())) {
      throw Failure.wrongCall(option + " applies to --loss " + loss + " only");
    }
  }

  private Loss named(String loss) {
    return Failure.checkingOptions(
        new LossSpec(loss, delta, quantiles, power, gamma, alphas)::loss);
  }
}
