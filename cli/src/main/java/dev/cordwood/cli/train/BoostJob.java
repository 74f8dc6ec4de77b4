package dev.cordwood.cli.train;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.FinishOnSignal;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.SavedKinds;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.LossOptions;
import dev.cordwood.data.Charts;
import dev.cordwood.data.TrainingTable;
import dev.cordwood.data.support.Decimals;
import dev.cordwood.data.support.OutputFile;
import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.BinnedDataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.Round;
import dev.cordwood.trainer.gbdt.TrainingRun;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// `train --learner gbdt` or `random-forest`: their own options, and their run.
@HelpSection("Trees")
final class BoostJob {
  @Mixin private BoostOptions boosting;
  @Mixin private SplitOptions splitting;

  @Option(
      names = "--on-top-of",
      paramLabel = "MODEL",
      description = "Add rounds to a model, in any format that Cordwood reads.")
  private @Nullable Path base;

  @Option(
      names = "--checkpoint",
      paramLabel = "FILE",
      description = "Save the run here as it goes, and resume from it if it exists.")
  private @Nullable Path checkpoint;

  @Option(
      names = "--checkpoint-every",
      paramLabel = "N",
      description = "The rounds between checkpoints. Default: 10.")
  private int checkpointRounds = 10;

  @Option(names = "--chart", paramLabel = "FILE", description = "Draw the learning curve as SVG.")
  private @Nullable Path chart;

  void run(
      GbdtTrainer.Builder start,
      TrainOptions call,
      LossOptions losses,
      TrainingInput input,
      Streams streams) {
    losses.check();
    GbdtTrainer.Builder trainer =
        Failure.checkingOptions(
            () -> {
              start.seed(call.seed).threads(call.threads.count());
              ifGiven(call.rounds, start::rounds);
              return boosting.builder(start, call.validation != null);
            });
    checkOutputs(call);
    input.where.requireUsable();
    trainer.device(input.where.device);
    try (Forest earlier = base == null ? null : SavedKinds.loadForest(base, "train");
        TrainingTable table =
            open(
                input
                    .table(call.data, streams)
                    .threads(call.threads.count())
                    .listener(call.quiet.listener(streams)),
                losses,
                earlier)) {
      if (splitting.isGiven() && !boosting.holdsRowsOut(call.validation != null)) {
        call.quiet
            .listener(streams)
            .note(
                "no rows are held out, so there is nothing to split; --validation-share or --early-stopping holds some out");
      }
      boosting.constrain(trainer.loss(table.loss()), table::featureIndex);
      try (BinnedDataset rows = table.binned(boosting.maxBins);
          BinnedDataset held =
              call.validation == null
                  ? null
                  : table.binnedOf(input.source(call.validation, streams), rows.bins())) {
        TrainingRun.Builder plan =
            trainer.build().newRun(rows).split(splitting.of(table)).trackTraining(chart != null);
        Optional.ofNullable(held).ifPresent(plan::validation);
        Optional.ofNullable(earlier).ifPresent(plan::onTopOf);
        Optional.ofNullable(checkpoint).ifPresent(file -> plan.checkpoint(file, checkpointRounds));
        train(plan, table.loss(), rows, call, streams);
      }
    }
  }

  private TrainingTable open(
      TrainingTable.Builder table, LossOptions losses, @Nullable Forest earlier) {
    splitting.name(table);
    ifGiven(losses.given(), table::loss);
    ifGiven(earlier, table::onTopOf);
    ifGiven(checkpoint, table::checkpoint);
    return table.open();
  }

  private void checkOutputs(TrainOptions call) {
    if (checkpointRounds < 1) {
      throw Failure.wrongCall("--checkpoint-every must be at least 1, not " + checkpointRounds);
    }
    if (Streams.isStandard(call.target) || OutputFile.endsIn(call.target, ".json")) {
      throw Failure.wrongCall(
          "-o names a .cord file; 'cordwood export' turns that into XGBoost JSON");
    }
    OutputFiles.check(
        "-o, --checkpoint, --report and --chart",
        Stream.of(call.target, checkpoint, call.report, chart),
        Stream.of(call.data, call.validation, base));
  }

  private void train(
      TrainingRun.Builder plan, Loss loss, BinnedDataset rows, TrainOptions call, Streams streams) {
    TrainingProgress progress = new TrainingProgress(streams, call.quiet.isGiven);
    List<String> warnings = new ArrayList<>();
    try (FinishOnSignal signal = new FinishOnSignal();
        TrainingRun run =
            Failure.checkingOptions(
                plan.control(signal.control).onRound(progress).onWarning(warnings::add)::start)) {
      call.quiet.tellNotes(streams);
      progress.nameMetric(run.metric().name());
      if (!run.rounds().isEmpty()) {
        call.quiet.tell(streams, "resuming after round " + run.rounds().size());
      }
      try (progress;
          Forest forest = run.complete()) {
        progress.close();
        if (run.rounds().isEmpty()) {
          streams.say("stopped before the first round, so nothing was saved");
          return;
        }
        forest.save(call.target);
        call.writeReport(() -> forest.provenance().orElseThrow(), streams);
        if (chart != null) {
          Destination.writeText(chart, Charts.learningCurve(run), streams);
        }
        warnings.forEach(streams::warn);
        if (IntStream.range(0, forest.treeCount())
            .allMatch(tree -> forest.tree(tree).depth() == 0)) {
          streams.warn(
              "no tree found a split, so the model is constant; lower --min-leaf-rows or the other limits on splits");
        }
        call.quiet.tell(
            streams,
            String.format(
                Locale.ROOT,
                "%s %d rounds of %s on %,d rows and %d features",
                run.isDone() ? "trained" : "stopped after",
                run.rounds().size(),
                forest.objective().equals("random-forest")
                    ? "a random forest"
                    : "the " + loss.name() + " loss",
                rows.rowCount(),
                forest.featureCount()));
        run.outOfBag()
            .ifPresent(
                value ->
                    call.quiet.tell(
                        streams,
                        "out of bag: " + run.metric().name() + " " + Decimals.brief(value)));
        int unused = forest.roundCount() - forest.bestRounds().orElse(forest.roundCount());
        Round kept = run.rounds().get(run.rounds().size() - unused - 1);
        if (kept.validation().isPresent()) {
          call.quiet.tell(streams, call.target + " scores as of " + progress.describe(kept));
        }
      }
    }
  }
}
