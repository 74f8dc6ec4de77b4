package dev.cordwood.bench.duel;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.cordwood.bench.engines.Call;
import dev.cordwood.bench.models.Workload;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// The duels of one run, and their results in each fork. A model's duels all run when the first is
/// asked for, since starting and warming its workers takes longer than timing them.
public final class Duels {
  /// Duels that are warmed up together. One stage's calls do not shape the compiled code that an
  /// earlier stage times, so Cordwood and its baseline have seen the same calls when they meet.
  private record Stage(Call call, boolean isInOneProcess) {}

  private final Launcher launcher;
  private final int forks;
  private final Map<Workload, List<Duel>> waiting;
  private final Map<Duel, List<DuelResult>> results = new HashMap<>();
  private final Map<Duel, String> failures = new LinkedHashMap<>();

  /// Those that have an obstacle are left out.
  public Duels(Collection<Duel> duels, Launcher launcher, int forks) {
    this.launcher = launcher;
    this.forks = forks;
    this.waiting =
        duels.stream()
            .distinct()
            .filter(duel -> duel.obstacle().isEmpty())
            .collect(groupingBy(Duel::workload, HashMap::new, toList()));
  }

  /// One result for each fork; none if the duel was left out or failed.
  public List<DuelResult> results(Duel duel) {
    List<Duel> ofModel = waiting.remove(duel.workload());
    if (ofModel != null) {
      run(duel.workload(), ofModel);
    }
    return results.getOrDefault(duel, List.of());
  }

  /// Why a duel has no results, once they have been asked for.
  Optional<String> absence(Duel duel) {
    return duel.obstacle().or(() -> Optional.ofNullable(failures.get(duel)));
  }

  /// What has gone wrong so far. A failure costs its own duel's figures, and the others go on.
  public List<String> failures() {
    return failures.values().stream().distinct().toList();
  }

  private void run(Workload workload, List<Duel> duels) {
    try (Workers workers = new Workers(launcher, workload)) {
      for (int fork = 1; fork <= forks; fork++) {
        long start = System.nanoTime();
        for (List<Duel> stage : stages(duels)) {
          workers.prepare(stage);
          stage.forEach(duel -> runOnce(duel, workers));
        }
        workers.endFork();
        long seconds = Duration.ofNanos(System.nanoTime() - start).toSeconds();
        System.err.printf("%s: fork %d of %d took %d s%n", workload.title(), fork, forks, seconds);
      }
    } catch (IOException failure) {
      duels.forEach(duel -> fail(duel, failure));
    }
  }

  private void runOnce(Duel duel, Workers workers) {
    try {
      DuelResult result = duel.run(workers.of(duel.challenger()), workers.of(duel.baseline()));
      results.computeIfAbsent(duel, first -> new ArrayList<>()).add(result);
    } catch (IOException | IllegalStateException failure) {
      fail(duel, failure);
    }
  }

  private void fail(Duel duel, Exception failure) {
    results.remove(duel);
    failures.putIfAbsent(duel, duel.workload().title() + " failed: " + failure.getMessage());
  }

  private Collection<List<Duel>> stages(List<Duel> duels) {
    return duels.stream()
        .filter(duel -> !failures.containsKey(duel))
        .sorted(Comparator.comparing(Duel::isInOneProcess))
        .collect(groupingBy(Duels::stageOf, LinkedHashMap::new, toList()))
        .values();
  }

  private static Stage stageOf(Duel duel) {
    return new Stage(duel.challenger().job().call(), duel.isInOneProcess());
  }
}
