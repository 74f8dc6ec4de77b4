package dev.cordwood.bench.duel;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.cordwood.bench.engines.Engine;
import dev.cordwood.bench.models.Workload;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Predicate;

/// The running workers of one model, one for each engine.
final class Workers implements AutoCloseable {
  private final Launcher launcher;
  private final Workload workload;
  private final Map<Engine, Worker> running = new EnumMap<>(Engine.class);
  private final Map<Engine, String> failures = new ConcurrentHashMap<>();

  Workers(Launcher launcher, Workload workload) {
    this.launcher = launcher;
    this.workload = workload;
  }

  /// Starts the workers that the duels need, and warms them side by side. When this returns they
  /// are all idle, and on one core unless a call uses two.
  void prepare(List<Duel> duels) throws IOException {
    Affinity.release(running.values());
    Map<Engine, Set<Job>> jobs = new EnumMap<>(Engine.class);
    for (Duel.Side side : duels.stream().flatMap(duel -> duel.sides().stream()).toList()) {
      workload.rowFile(side.job().complete());
      jobs.computeIfAbsent(side.engine(), engine -> new LinkedHashSet<>()).add(side.job());
    }
    jobs.keySet().removeAll(failures.keySet());
    for (Engine engine : jobs.keySet()) {
      if (!running.containsKey(engine)) {
        running.put(engine, launcher.start(engine, workload));
      }
    }
    try (ExecutorService threads = Executors.newCachedThreadPool()) {
      jobs.forEach((engine, ofEngine) -> threads.execute(() -> warm(engine, ofEngine)));
    }
    end(failures::containsKey);
    if (duels.stream().noneMatch(duel -> duel.challenger().job().call().usesTwoCores())) {
      Affinity.pinToOneCore(running.values());
    }
  }

  /// @throws IOException if the side's worker could not be warmed
  Worker of(Duel.Side side) throws IOException {
    String failure = failures.get(side.engine());
    if (failure != null) {
      throw new IOException(failure);
    }
    return requireNonNull(running.get(side.engine()));
  }

  /// Each fork has new JVMs for Cordwood, whose code the JIT compiles a little differently every
  /// time. The peers' was compiled ahead of time, so they stay.
  void endFork() {
    end(Engine::isCordwood);
  }

  @Override
  public void close() {
    end(engine -> true);
  }

  private void end(Predicate<Engine> which) {
    for (Engine engine : running.keySet().stream().filter(which).toList()) {
      requireNonNull(running.remove(engine)).close();
    }
  }

  private void warm(Engine engine, Set<Job> jobs) {
    Worker worker = requireNonNull(running.get(engine));
    try {
      long start = System.nanoTime();
      WorkerWarmUp.run(worker, jobs);
      long seconds = Duration.ofNanos(System.nanoTime() - start).toSeconds();
      System.err.printf("%s is warm after %d s: %s%n", engine.title, seconds, worker.describe());
    } catch (IOException | RuntimeException failure) {
      failures.put(engine, requireNonNullElse(failure.getMessage(), failure.toString()));
    }
  }
}
