package dev.cordwood.bench.engines;

import static java.util.stream.Collectors.joining;

import dev.cordwood.bench.models.Workload;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/// Cordwood with a scorer's default settings. This also runs on the last release's jars, so a call
/// that the release could answer must use nothing newer.
final class CordwoodSession implements Session {
  private final Workload workload;
  private final Forest forest;
  private final int width;
  private final Map<Call, Scorer> scorers = new EnumMap<>(Call.class);
  private final ExecutorService secondCaller =
      Executors.newSingleThreadExecutor(Thread.ofPlatform().daemon().factory());

  CordwoodSession(Workload workload, Path file) {
    this.workload = workload;
    this.forest = Forest.load(file);
    this.width = forest.featureCount();
  }

  @Override
  public Calls<?> prepare(Call call, float[] rows, int size) {
    Scorer scorer = scorer(call);
    ResultArrays results = new ResultArrays(size, scorer.outputWidth(), call.explains());
    if (workload.textFeatures() > 0) {
      return new NamedCalls(forest, scorer, results).over(rows, size, workload.textFeatures());
    }
    return switch (call) {
      case AGRONA, CHRONICLE ->
          new Calls<>(
              rows,
              width,
              size,
              values -> InPlaceRows.of(call, values, width),
              view -> {
                scorer.predict(view, results.all);
                return results.wanted();
              });
      case TWO_CALLERS -> onTwoCallers(scorer, rows, size, results);
      default ->
          workload == Workload.LIGHTGBM_DOUBLES
              ? onDoubles(scorer, rows, size, results)
              : onFloats(scorer, rows, size, results);
    };
  }

  @Override
  public String description() {
    return "Java "
        + Runtime.version().feature()
        + scorers.values().stream().map(scorer -> "; " + scorer.kernels()).collect(joining());
  }

  @Override
  public void close() {
    secondCaller.close();
    scorers.values().forEach(Scorer::close);
    forest.close();
  }

  private Scorer scorer(Call call) {
    return scorers.computeIfAbsent(call, this::build);
  }

  private Scorer build(Call call) {
    Scorer.Builder builder = Scorer.builder(forest);
    return switch (call) {
      case SHAP -> builder.output(Output.SHAP).build();
      case INTERACTIONS -> builder.output(Output.SHAP_INTERACTIONS).build();
      case TWO_THREADS -> builder.threads(2).build();
      case PREDICT, TWO_CALLERS, AGRONA, CHRONICLE -> builder.build();
    };
  }

  private Calls<?> onFloats(Scorer scorer, float[] rows, int size, ResultArrays results) {
    if (results.isOneValue()) {
      return Calls.ofFloats(rows, width, size, row -> results.of(scorer.predictOne(row)));
    }
    return Calls.ofFloats(
        rows,
        width,
        size,
        values -> {
          scorer.predict(values, size, results.all);
          return results.wanted();
        });
  }

  private Calls<?> onDoubles(Scorer scorer, float[] rows, int size, ResultArrays results) {
    if (results.isOneValue()) {
      return Calls.ofDoubles(rows, width, size, row -> results.of(scorer.predictOne(row)));
    }
    return Calls.ofDoubles(
        rows,
        width,
        size,
        values -> {
          scorer.predict(values, size, results.all);
          return results.wanted();
        });
  }

  private Calls<?> onTwoCallers(Scorer scorer, float[] rows, int size, ResultArrays results) {
    int own = size / 2;
    float[] others = new float[(size - own) * scorer.outputWidth()];
    return new Calls<>(
        rows,
        width,
        size,
        values -> new float[][] {values, Arrays.copyOfRange(values, own * width, values.length)},
        halves -> {
          CompletableFuture<Void> other =
              CompletableFuture.runAsync(
                  () -> scorer.predict(halves[1], size - own, others), secondCaller);
          scorer.predict(halves[0], own, results.all);
          other.join();
          System.arraycopy(others, 0, results.all, own * scorer.outputWidth(), others.length);
          return results.wanted();
        });
  }
}
