package dev.cordwood.cli.train;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.LearnerFile;
import dev.cordwood.cli.common.SavedKinds;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.common.ThreadsOption;
import dev.cordwood.cli.tables.LossOptions;
import dev.cordwood.cli.tables.MatchingOptions;
import dev.cordwood.cli.tables.ModelOptions;
import dev.cordwood.cli.tables.NumericColumns;
import dev.cordwood.cli.tables.OffsetColumns;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.cli.tables.TargetOptions;
import dev.cordwood.data.TrainingTable;
import dev.cordwood.data.rows.TargetNames;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.soup.Refit;
import dev.cordwood.trainer.support.LossSpec;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "refit",
    description = "Moves a forest's leaves towards other rows, and keeps its splits.")
public final class RefitCommand implements Runnable {
  private static final Set<String> LOSSES_WITHOUT_SETTINGS =
      Set.of(
          "squared",
          "absolute",
          "poisson",
          "gamma",
          "logistic",
          "softmax",
          "multi-label",
          "lambdarank");

  private final Streams streams;

  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "A forest in any format that Cordwood reads.")
  private Path model;

  @Parameters(index = "1", paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Mixin private TargetOptions targets;
  @Mixin private LearnerFile result;

  @Option(
      names = "--learning-rate",
      paramLabel = "X",
      description = "The share of its Newton step that each leaf takes. Default: 0.1.")
  private @Nullable Double learningRate;

  @Option(
      names = "--l2",
      paramLabel = "X",
      description = "The L2 penalty on a leaf's step. Default: 1.")
  private @Nullable Double l2;

  @Mixin private LossOptions losses;
  @Mixin private NumericColumns numeric;
  @Mixin private OffsetColumns offsets;
  @Mixin private ThreadsOption threads;
  @Mixin private ModelOptions lacking;
  @Mixin private MatchingOptions featureColumns;
  @Mixin private TableInput input;

  public RefitCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    losses.check();
    Refit unused = settings(Loss.squared());
    result.check(model, data);
    try (Forest forest = lacking.amend(SavedKinds.loadForest(model, "refit"));
        TrainingTable table = tableFor(forest);
        Forest refitted = settings(table.loss()).fit(forest, table.dataset())) {
      refitted.save(result.target);
      if (lossFor(forest).isEmpty()) {
        streams.say(
            "refitted by the %s loss a forest for %s; name another loss with --loss"
                .formatted(table.loss().name(), forest.objective()));
      }
    } catch (DataException | SettingException bad) {
      throw bad;
    } catch (IllegalArgumentException unsuitable) {
      throw Failure.badInput(model + ": " + unsuitable.getMessage());
    }
  }

  /// Empty if the target is to choose.
  private Optional<Loss> lossFor(Forest forest) {
    return Optional.ofNullable(losses.given())
        .or(
            () ->
                Optional.of(forest.objective())
                    .filter(LOSSES_WITHOUT_SETTINGS::contains)
                    .map(name -> new LossSpec(name).loss()));
  }

  private Refit settings(Loss loss) {
    return Failure.checkingOptions(
        () -> {
          Refit refit = Refit.of(loss);
          refit = learningRate == null ? refit : refit.withLearningRate(learningRate);
          return l2 == null ? refit : refit.withL2(l2);
        });
  }

  private TrainingTable tableFor(Forest forest) {
    TargetNames jobs = targets.names(null, offsets.names());
    TrainingTable.Builder table =
        TrainingTable.builder(
                numeric
                    .in(input.source(data, streams))
                    .with(options -> options.expectNames(jobs.headerNames())))
            .target(jobs.targets().toArray(String[]::new))
            .offset(jobs.offsets().toArray(String[]::new))
            .matcher(featureColumns.matcher())
            .onTopOf(forest)
            .threads(threads.count())
            .listener(streams);
    Optional.ofNullable(jobs.weight()).ifPresent(table::weight);
    Optional.ofNullable(jobs.group()).ifPresent(table::group);
    lossFor(forest).ifPresent(table::loss);
    return table.open();
  }
}
