package dev.cordwood.cli.train;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.GivenOptions;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.LossOptions;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.util.EnumSet;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "train",
    description =
        "Trains gradient-boosted trees, or another learner, on a table. Ctrl-C keeps the trees so far.")
public final class TrainCommand implements Runnable {
  enum Learner {
    GBDT,
    RANDOM_FOREST,
    FOURIER_SVM,
    REPTILE
  }

  private final Streams streams;

  @Spec private CommandSpec spec;

  @Option(
      names = "--learner",
      paramLabel = "LEARNER",
      description = "gbdt (the default), random-forest, fourier-svm or reptile.")
  private Learner learner = Learner.GBDT;

  @Mixin private TrainOptions call;
  @Mixin private SettingsOptions named;
  @Mixin private LossOptions losses;
  @Mixin private BoostJob boosting;
  @Mixin private SvmJob svm;
  @Mixin private ReptileJob reptile;
  @Mixin private TrainingInput input;

  public TrainCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    named.expand();
    GivenOptions.requireOwn(
        spec, "--learner", learner, (each, option) -> takersOf(option).contains(each));
    try {
      switch (learner) {
        case GBDT -> boosting.run(GbdtTrainer.builder(), call, losses, input, streams);
        case RANDOM_FOREST ->
            boosting.run(GbdtTrainer.randomForest(), call, losses, input, streams);
        case FOURIER_SVM -> svm.run(call, input, streams);
        case REPTILE -> reptile.run(call, losses, input, streams);
      }
    } catch (DataException bad) {
      throw Failure.badInput(TableInput.nameOf(call.data) + ": " + bad.getMessage());
    }
  }

  private Set<Learner> takersOf(String option) {
    return switch (option) {
      case "--rounds", "--loss" -> EnumSet.of(Learner.GBDT, Learner.RANDOM_FOREST, Learner.REPTILE);
      case "--categorical",
          "--category-codes",
          "--era",
          "--group",
          "--offset",
          "--device",
          "--positive",
          "--skip-incomplete" ->
          EnumSet.of(Learner.GBDT, Learner.RANDOM_FOREST);
      default -> {
        if (declares(boosting, option) || declares(losses, option)) {
          yield EnumSet.of(Learner.GBDT, Learner.RANDOM_FOREST);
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
