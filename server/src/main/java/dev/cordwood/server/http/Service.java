package dev.cordwood.server.http;

import dev.cordwood.server.limits.MemoryBudget;
import dev.cordwood.server.limits.ReplyStatus;
import dev.cordwood.server.limits.RequestLimits;
import dev.cordwood.server.metrics.ModelMetrics;
import dev.cordwood.server.metrics.PrometheusText;
import dev.cordwood.server.scoring.Catalog;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/// What all requests share.
final class Service implements AutoCloseable {
  private static final int QUEUED_BATCHES_A_THREAD = 128;
  private static final int QUEUED_EXPLANATIONS_A_THREAD = 64;
  private static final int QUEUED_SCRAPES = 16;

  enum Phase {
    STARTING,
    READY,
    STOPPING
  }

  final Catalog catalog;
  final RequestLimits limits;
  final Consumer<String> log;
  final MemoryBudget memory;
  final ConnectionGuard connections;

  /// For requests that are too large for the threads that read connections.
  final Lane batches;

  /// SHAP gets half the processors, so that scores always have the rest.
  final Lane explanations;

  /// Metrics must still be readable under overload.
  final Lane scrapes =
      new Lane("metrics", 1, QUEUED_SCRAPES, ReplyStatus.TOO_MANY_REQUESTS, "scrapes");

  /// Counts the requests that named no served model.
  final ModelMetrics unmatched = new ModelMetrics();

  final LongAdder begun = new LongAdder();
  final LongAdder ended = new LongAdder();
  private final AtomicReference<Phase> phase = new AtomicReference<>(Phase.STARTING);

  Service(Catalog catalog, RequestLimits limits, Consumer<String> log) {
    this.catalog = catalog;
    this.limits = limits;
    this.log = log;
    this.memory = new MemoryBudget(limits.memoryBytes());
    this.connections = new ConnectionGuard(limits);
    int all = limits.threads();
    int half = Math.max(1, all / 2);
    this.batches =
        new Lane(
            "batch", all, all * QUEUED_BATCHES_A_THREAD, ReplyStatus.UNAVAILABLE, "large requests");
    this.explanations =
        new Lane(
            "shap",
            half,
            half * QUEUED_EXPLANATIONS_A_THREAD,
            ReplyStatus.TOO_MANY_REQUESTS,
            "requests for SHAP values or reasons");
  }

  boolean is(Phase wanted) {
    return phase.get() == wanted;
  }

  void open() {
    phase.compareAndSet(Phase.STARTING, Phase.READY);
  }

  /// A server that never opened goes on refusing.
  void beginStopping() {
    phase.compareAndSet(Phase.READY, Phase.STOPPING);
  }

  long inFlight() {
    // In this order, a request that comes and goes meanwhile cannot hide another.
    long done = ended.sum();
    return begun.sum() - done;
  }

  String metrics() {
    List<PrometheusText.Model> models =
        catalog.models().stream()
            .map(model -> new PrometheusText.Model(model.name(), model.version(), model.metrics()))
            .toList();
    return new PrometheusText(models, unmatched)
        .add("requests_in_flight", "gauge", "Requests that have no reply yet.", inFlight())
        .add("request_memory_bytes", "gauge", "What large requests hold.", memory.taken())
        .add("connections", "gauge", "Open connections.", connections.count())
        .add("refused_files_total", "counter", "Model files not loaded.", catalog.refusedFiles())
        .toString();
  }

  @Override
  public void close() {
    batches.close();
    explanations.close();
    scrapes.close();
  }
}
