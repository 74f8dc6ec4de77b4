package dev.cordwood.cli.train;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.LossOptions;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.evaluate.FitMeasures;
import dev.cordwood.data.model.LearnerPredictor;
import dev.cordwood.data.model.SavedLearners;
import dev.cordwood.data.rows.NumericTables;
import dev.cordwood.data.rows.WholeTable;
import dev.cordwood.learners.reptile.Reptile;
import dev.cordwood.learners.reptile.ReptileNetwork;
import dev.cordwood.learners.reptile.ReptileTrainer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// `train --learner reptile`: its own options, and its run.
@HelpSection("With --learner reptile")
final class ReptileJob {
  /// A task to validate on: the rows to adapt to, and those to measure on.
  private record Trial(WholeTable shown, WholeTable hidden) {}

  @Option(names = "--task", paramLabel = "COLUMN", description = "Each row's task. It is required.")
  private @Nullable String task;

  @Option(
      names = "--hidden-units",
      paramLabel = "N",
      split = ",",
      description = "The units in each hidden layer. Default: 32,32.")
  private int @Nullable [] hiddenUnits;

  @Option(
      names = "--batch-rows",
      paramLabel = "N",
      description = "The rows of a task for each step. Default: 10.")
  private int batchRows = 10;

  @Option(
      names = "--inner-steps",
      paramLabel = "N",
      description = "The steps on each task. Default: 10.")
  private @Nullable Integer innerSteps;

  @Option(
      names = "--inner-rate",
      paramLabel = "X",
      description = "The learning rate of those steps. Default: 0.05.")
  private @Nullable Double innerRate;

  @Option(
      names = "--outer-rate",
      paramLabel = "X",
      description = "How far the start follows the first task. Default: 1.")
  private @Nullable Double outerRate;

  void run(TrainOptions call, LossOptions losses, TrainingInput input, Streams streams) {
    if (task == null) {
      throw Failure.wrongCall(
          "--learner reptile needs --task, the column that names each row's task");
    }
    losses.checkForNetwork();
    ReptileTrainer trainer = Failure.checkingOptions(() -> trainer(call));
    call.check();
    NumericTables tables = input.numeric(task, call.threads.count(), streams);
    WholeTable rows = tables.read(input.source(call.data, streams), losses::classesForNetwork);
    List<Trial> trials =
        call.validation == null
            ? List.of()
            : trials(
                tables.readLike(input.source(call.validation, streams), rows.schema()),
                call.validation,
                call.seed);
    long taskCount = IntStream.of(rows.tasks()).distinct().count();
    if (taskCount == 1 || taskCount == rows.rowCount()) {
      streams.warn(
          "%s, so the start learns nothing about adapting; check --task"
              .formatted(
                  taskCount == 1 ? "all rows are of one task" : "each row is a task of its own"));
    }
    ReptileNetwork start = trainer.train(rows.dataset(), rows.tasks());
    start.save(call.target);

    call.quiet.tell(
        streams,
        String.format(
            Locale.ROOT,
            "trained a start on %,d tasks, with %,d rows and %d features; 'cordwood adapt' fits it to a task",
            taskCount,
            rows.rowCount(),
            rows.schema().featureCount()));
    LearnerReport report =
        new LearnerReport(TrainCommand.Learner.REPTILE, trainer.toString(), rows);
    report.put("tasks", taskCount);
    if (!trials.isEmpty()) {
      report.put("validation", validate(start, trials, call, streams));
    }
    call.writeReport(report::json, streams);
  }

  private ReptileTrainer trainer(TrainOptions call) {
    Reptile.Builder rule = Reptile.builder().seed(call.seed);
    ifGiven(call.rounds, rule::rounds);
    ifGiven(innerSteps, rule::innerSteps);
    ifGiven(innerRate, rule::innerRate);
    ifGiven(outerRate, rule::outerRate);
    ReptileTrainer.Builder builder =
        ReptileTrainer.builder().reptile(rule.build()).batchRows(batchRows);
    ifGiven(hiddenUnits, builder::hiddenUnits);
    return builder.build();
  }

  private List<Trial> trials(WholeTable held, Path file, long seed) {
    List<Integer> order =
        IntStream.range(0, held.rowCount())
            .filter(row -> held.labels().weight(row) > 0)
            .boxed()
            .collect(toCollection(ArrayList::new));
    // The first rows of a sorted table would be no fair sample of their task.
    Collections.shuffle(order, new SplittableRandom(seed));
    List<Trial> trials =
        order.stream()
            .collect(groupingBy(row -> held.tasks()[row], TreeMap::new, toList()))
            .values()
            .stream()
            .filter(rows -> rows.size() > batchRows)
            .map(
                rows ->
                    new Trial(
                        held.select(rows.subList(0, batchRows)),
                        held.select(rows.subList(batchRows, rows.size()))))
            .toList();
    if (trials.isEmpty()) {
      throw Failure.badInput(
          "%s: no task has more than the %d rows that it adapts to; lower --batch-rows"
              .formatted(TableInput.nameOf(file), batchRows));
    }
    return trials;
  }

  private Map<String, Object> validate(
      ReptileNetwork start, List<Trial> trials, TrainOptions call, Streams streams) {
    LearnerPredictor unadapted = SavedLearners.of(start);
    FitMeasures before = new FitMeasures(unadapted);
    FitMeasures after = new FitMeasures(unadapted);
    for (Trial trial : trials) {
      before.add(unadapted, trial.hidden());
      after.add(SavedLearners.of(start.adapt(trial.shown().dataset())), trial.hidden());
    }
    call.quiet.tell(
        streams,
        "validation on %d tasks: %s at the start, and %s after %d rows of each"
            .formatted(trials.size(), before.text(), after.text(), batchRows));
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("tasks", trials.size());
    fields.put("start", before.values());
    fields.put("adapted", after.values());
    return fields;
  }
}
