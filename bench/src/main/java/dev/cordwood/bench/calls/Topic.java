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
  RELEASE,
  JAVA21,
  SHAP,
  INTERACTIONS,
  LIBRARY,
  COUNTERS,
  DEEP,
  NUMERIC,
  CLIFFS;

  /// What a ranking service sends.
  static final int TYPICAL = 100;

  static final int BATCH = 8192;

  private static final int LARGEST_SMALL_CALL = 600;

  List<Workload> usualModels() {
    return switch (this) {
      case RELEASE, JAVA21 -> Workload.varied();
      case SHAP, INTERACTIONS -> List.of(Workload.PLAIN);
      case LIBRARY -> join(Workload.varied(), List.of(Workload.CATBOOST_DEPTH_6));
      case COUNTERS -> List.of(Workload.COUNTERS);
      case DEEP -> List.of(Workload.XGBOOST_DEPTH_14);
      case NUMERIC -> Workload.numeric();
      case CLIFFS -> join(Workload.varied(), List.of(Workload.COUNTERS));
    };
  }

  List<Integer> usualSizes() {
    return switch (this) {
      case RELEASE -> List.of(1, 32, 64, TYPICAL, BATCH);
      case JAVA21, LIBRARY, COUNTERS -> List.of(1, TYPICAL, BATCH);
      case SHAP -> List.of(1, 16, 512);
      case INTERACTIONS -> List.of(1, 16);
      case DEEP -> List.of(BATCH);
      case NUMERIC -> List.of(1, BATCH);
      case CLIFFS -> smallSizes();
    };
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

  /// On and just past each power of two, where a block is fullest and emptiest, and between them,
  /// where the planner changes from one kernel to another.
  private static List<Integer> smallSizes() {
    return Stream.iterate(2, size -> size < LARGEST_SMALL_CALL, size -> 2 * size)
        .flatMap(size -> Stream.of(size, size + 1, size * 5 / 4, size * 3 / 2))
        .map(size -> Math.min(size, LARGEST_SMALL_CALL))
        .distinct()
        .toList();
  }

  private static List<Job> jobs(Call call, List<Integer> sizes) {
    return sizes.stream().map(size -> new Job(call, size)).toList();
  }

  private static <T> List<T> join(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
