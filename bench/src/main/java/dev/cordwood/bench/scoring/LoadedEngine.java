package dev.cordwood.bench.scoring;

import dev.cordwood.bench.engines.Call;
import dev.cordwood.bench.engines.Calls;
import dev.cordwood.bench.engines.Engine;
import dev.cordwood.bench.engines.Session;
import dev.cordwood.bench.models.Workload;
import java.io.IOException;

/// An engine in this JVM with a model and rows, which it scores at once or one by one.
final class LoadedEngine implements AutoCloseable {
  private final Session session;
  private final Calls<?> batches;
  private final Calls<?> singles;

  LoadedEngine(Engine engine, Workload workload, int features, float[] rows) throws IOException {
    session = engine.open(workload, features);
    batches = session.prepare(Call.PREDICT, rows, rows.length / features);
    singles = session.prepare(Call.PREDICT, rows, 1);
  }

  /// With the rows of [ScoringBenchmark].
  LoadedEngine(Engine engine, Workload workload, int features) throws IOException {
    this(engine, workload, features, ScoringBenchmark.rows(workload, features));
  }

  float[] batch() {
    return batches.next();
  }

  float nextRow() {
    return singles.next()[0];
  }

  @Override
  public void close() {
    session.close();
  }
}
