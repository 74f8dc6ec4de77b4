package dev.cordwood.cli;

import dev.cordwood.trainer.DataException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "train",
    description =
        "Trains gradient-boosted trees, or another learner, on a table. Ctrl-C keeps the trees so far.")
final class TrainCommand implements Runnable {
  enum Learner {
    GBDT,
    FOURIER_SVM,
    REPTILE;

    static Learner named(String name) {
      return Arrays.stream(values())
          .filter(learner -> learner.toString().equalsIgnoreCase(name))
          .findFirst()
          .orElseThrow(
              () ->
                  Failure.wrongCall(
                      "there is no learner '" + name + "'; choose gbdt, fourier-svm or reptile"));
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private final Streams streams;

  @Spec private CommandSpec spec;

  @Option(
      names = "--learner",
      paramLabel = "NAME",
      description = "gbdt (the default), fourier-svm or reptile.")
  private String learnerName = "gbdt";

  @Mixin private TrainOptions call;
  @Mixin private LossOptions losses;
  @Mixin private BoostJob boosting;
  @Mixin private SvmJob svm;
  @Mixin private ReptileJob reptile;
  @Mixin private TrainingInput input;

  TrainCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    Learner learner = Learner.named(learnerName);
    spec.commandLine()
        .getParseResult()
        .matchedOptions()
        .forEach(option -> requireApplies(option, learner));
    try {
      switch (learner) {
        case GBDT -> boosting.run(call, losses, input, streams);
        case FOURIER_SVM -> svm.run(call, input, streams);
        case REPTILE -> reptile.run(call, losses, input, streams);
      }
    } catch (DataException bad) {
      throw Failure.badInput(TableInput.nameOf(call.data) + ": " + bad.getMessage());
    }
  }

  private void requireApplies(OptionSpec option, Learner learner) {
    Set<Learner> takers = takersOf(option.longestName());
    if (!takers.contains(learner)) {
      throw Failure.wrongCall(
          "%s applies to --learner %s only"
              .formatted(
                  option.longestName(),
                  takers.stream().map(Learner::toString).collect(Collectors.joining(" or "))));
    }
  }

  private Set<Learner> takersOf(String option) {
    return switch (option) {
      case "--rounds", "--loss" -> EnumSet.of(Learner.GBDT, Learner.REPTILE);
      case "--categorical", "--category-codes", "--era", "--group", "--device" ->
          EnumSet.of(Learner.GBDT);
      default -> {
        if (declares(boosting, option) || declares(losses, option)) {
          yield EnumSet.of(Learner.GBDT);
        }
        if (declares(svm, option)) {
          yield EnumSet.of(Learner.FOURIER_SVM);
        }
        yield declares(reptile, option)
            ? EnumSet.of(Learner.REPTILE)
            : EnumSet.allOf(Learner.class);
      }
    };
  }

  private boolean declares(Object mixin, String option) {
    return spec.mixins().values().stream()
        .anyMatch(part -> mixin.equals(part.userObject()) && part.findOption(option) != null);
  }
}
