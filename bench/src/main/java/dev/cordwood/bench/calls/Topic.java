package dev.cordwood.bench.calls;

import static dev.cordwood.bench.engines.Engine.CORDWOOD;

import dev.cordwood.bench.duel.Duel;
import dev.cordwood.bench.duel.DuelTable;
import dev.cordwood.bench.duel.Job;
import dev.cordwood.bench.engines.Call;
import dev.cordwood.bench.engines.Engine;
import dev.cordwood.bench.models.Workload;
import java.util.List;
import java.util.stream.Stream;

/// The questions that `bin/bench calls` answers, each with its usual models and call sizes.
enum Topic {
  RELEASE(Workload.varied(), 1, 32, 64, 100, Topic.BATCH),
  JAVA21(Workload.varied(), 1, 100, Topic.BATCH),
  SHAP(List.of(Workload.PLAIN), 1, 16, 512),
  INTERACTIONS(List.of(Workload.PLAIN), 1, 4),
  LIBRARY(join(Workload.varied(), List.of(Workload.CATBOOST_DEPTH_6)), 1, 100, Topic.BATCH),
  COUNTERS(List.of(Workload.COUNTERS), 1, 100, Topic.BATCH),
  DEEP(List.of(Workload.XGBOOST_DEPTH_14), Topic.BATCH),
  NUMERIC(Workload.numeric(), 1, Topic.BATCH),
  /// The sizes lie on and just past the multiples of a vector's lanes, where a block is emptiest,
  /// and between them, where the planner changes from single rows to blocks.
  CLIFFS(
      join(Workload.varied(), List.of(Workload.COUNTERS)),
      2,
      3,
      4,
      6,
      8,
      9,
      12,
      16,
      17,
      24,
      32,
      33,
      48,
      64,
      65,
      80,
      96,
      128,
      129,
      160,
      192,
      256,
      257,
      320,
      384,
      512,
      513,
      544,
      600);

  /// What a ranking service sends.
  static final int TYPICAL = 100;

  static final int BATCH = 8192;

  @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable list.
  final List<Workload> usualModels;

  @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable list.
  final List<Integer> usualSizes;

  Topic(List<Workload> usualModels, Integer... usualSizes) {
    this.usualModels = usualModels;
    this.usualSizes = List.of(usualSizes);
  }

  List<DuelTable> tables(List<Workload> models, List<Integer> sizes) {
    List<Job> predictions = jobs(Call.PREDICT, sizes);
    return switch (this) {
      case RELEASE ->
          List.of(table("Over the release", models, predictions, CORDWOOD, Engine.RELEASE));
      case NUMERIC ->
          List.of(
              table(
                  "Numeric models, over the release",
                  models,
                  predictions,
                  CORDWOOD,
                  Engine.RELEASE));
      case JAVA21 -> {
        String title = "On Java 21, over the release on Java " + Runtime.version().feature();
        yield List.of(table(title, models, predictions, Engine.JAVA_21, Engine.RELEASE));
      }
      case LIBRARY ->
          List.of(table("Over the model's library", models, predictions, CORDWOOD, Engine.LIBRARY));
      case COUNTERS ->
          List.of(
              table("From text labels to scores", models, predictions, CORDWOOD, Engine.LIBRARY));
      case SHAP -> {
        List<Job> jobs = jobs(Call.SHAP, sizes);
        yield List.of(
            table("SHAP values, over the release", models, jobs, CORDWOOD, Engine.RELEASE),
            table("SHAP values, over the library", models, jobs, CORDWOOD, Engine.LIBRARY));
      }
      case INTERACTIONS -> {
        List<Job> jobs = jobs(Call.INTERACTIONS, sizes);
        yield List.of(table("SHAP interaction values", models, jobs, CORDWOOD, Engine.LIBRARY));
      }
      case DEEP -> {
        List<Job> complete = sizes.stream().map(size -> new Job(Call.PREDICT, size, true)).toList();
        List<Job> jobs = join(predictions, complete);
        yield List.of(table("Deep trees, over oneDAL", models, jobs, CORDWOOD, Engine.ONEDAL));
      }
      case CLIFFS -> List.of(cliffs(models, predictions));
    };
  }

  private static DuelTable table(
      String title, List<Workload> models, List<Job> jobs, Engine challenger, Engine baseline) {
    List<Duel> duels =
        models.stream()
            .flatMap(model -> jobs.stream().map(job -> Duel.of(model, job, challenger, baseline)))
            .toList();
    return DuelTable.of(title, baseline.title, duels);
  }

  private static DuelTable cliffs(List<Workload> models, List<Job> jobs) {
    Job oneByOne = new Job(Call.PREDICT, 1);
    return new DuelTable(
        "The worst of " + jobs.size() + " call sizes, over scoring one by one",
        "One by one",
        models.stream()
            .map(model -> jobs.stream().map(job -> Duel.of(model, job, oneByOne)).toList())
            .toList());
  }

  private static List<Job> jobs(Call call, List<Integer> sizes) {
    return sizes.stream().map(size -> new Job(call, size)).toList();
  }

  private static <T> List<T> join(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
