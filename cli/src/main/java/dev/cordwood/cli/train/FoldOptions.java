package dev.cordwood.cli.train;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.ReportOptions;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.common.ThreadsOption;
import dev.cordwood.cli.tables.LossOptions;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.TrainingTable;
import dev.cordwood.trainer.BinnedDataset;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.SplitStrategy;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.support.JsonText;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/// What `cross-validate` and `tune` share: the folds, and `train`'s options for trees.
final class FoldOptions {
  enum Learner {
    GBDT,
    RANDOM_FOREST
  }

  @Parameters(paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Option(
      names = "--folds",
      paramLabel = "K",
      description = "The parts that the rows are dealt into. Default: 5.")
  int count = 5;

  @Mixin private SplitOptions splitting;

  @Option(names = "--json", description = ReportOptions.JSON)
  private boolean json;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Also write the report here, as JSON.")
  private @Nullable Path report;

  @Mixin QuietOption quiet;

  @Mixin SettingsOptions named;

  @Option(
      names = "--learner",
      paramLabel = "LEARNER",
      description = "gbdt (the default) or random-forest.")
  private Learner learner = Learner.GBDT;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "The most rounds. Default: 100, unless tune searches them.")
  private @Nullable Integer rounds;

  @Option(names = "--seed", paramLabel = "N", description = "Decides the folds too. Default: 0.")
  private long seed;

  @Mixin private ThreadsOption threads;
  @Mixin private LossOptions losses;
  @Mixin private BoostOptions boosting;
  @Mixin private TrainingInput input;

  /// Checks the options, and gives a trainer with all that does not depend on the table.
  GbdtTrainer plainTrainer() {
    if (count < 2) {
      throw Failure.wrongCall("--folds must be at least 2, not " + count);
    }
    losses.check();
    GbdtTrainer.Builder start =
        learner == Learner.GBDT ? GbdtTrainer.builder() : GbdtTrainer.randomForest();
    start.seed(seed).threads(threads.count()).device(input.where.device);
    ifGiven(rounds, start::rounds);
    return Failure.checkingOptions(() -> boosting.builder(start, false).build());
  }

  /// `names` lists the options that give the `outputs`, for a message.
  void checkOutputs(String names, @Nullable Path... outputs) {
    OutputFiles.requireFiles("--report", report);
    OutputFiles.check(
        names + " and --report",
        Stream.concat(Stream.of(outputs), Stream.of(report)),
        Stream.of(data, named.file));
  }

  TrainingTable open(Streams streams) {
    input.where.requireUsable();
    TrainingTable.Builder table =
        input.table(data, streams).threads(threads.count()).listener(quiet.listener(streams));
    splitting.name(table);
    ifGiven(losses.given(), table::loss);
    return table.open();
  }

  /// The [#plainTrainer] with the table's loss, and the constraints on its columns.
  GbdtTrainer trainerFor(TrainingTable table) {
    GbdtTrainer.Builder trainer = plainTrainer().toBuilder().loss(table.loss());
    boosting.constrain(trainer, table::featureIndex);
    return trainer.build();
  }

  BinnedDataset bin(TrainingTable table) {
    return table.binned(boosting.maxBins);
  }

  SplitStrategy split(TrainingTable table) {
    return splitting.of(table);
  }

  /// Runs the library, whose faults then name the table or count as a wrong call.
  <T> T onTable(Supplier<T> work) {
    try {
      return Failure.checkingOptions(work);
    } catch (DataException bad) {
      throw Failure.badInput(TableInput.nameOf(data) + ": " + bad.getMessage());
    }
  }

  /// Writes the fields or the text to a file, or without one to standard output.
  void report(Map<String, Object> fields, String text, @Nullable Path file, Streams streams) {
    if (report != null) {
      Destination.writeText(report, JsonText.of(fields) + "\n", streams);
    }
    Destination.writeText(file, json ? JsonText.of(fields) + "\n" : text, streams);
  }
}
