package dev.cordwood.bench.pipelines;

import dev.cordwood.bench.engines.Agreement;
import dev.cordwood.bench.engines.Calls;
import dev.cordwood.bench.models.ModelFolder;
import dev.cordwood.bench.models.Workload;
import dev.cordwood.bench.support.BenchmarkDefaults;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.NamedRows;
import dev.cordwood.engine.Row;
import dev.cordwood.engine.Scorer;
import dev.cordwood.peers.PmmlPeer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/// The time from raw values by name to both classes' probabilities, for an XGBoost model that
/// JPMML's converter wrote in its compact form. Both engines start from the same maps.
public class PmmlBenchmark extends BenchmarkDefaults {
  static final Workload MODEL = Workload.PLAIN;

  private static final int DISTINCT_ROWS = 4096;
  private static final int CHECKED_ROWS = 1024;
  private static final List<String> NAMES =
      IntStream.range(0, MODEL.features).mapToObj(feature -> "x" + feature).toList();

  @Param({"1", "1024"})
  public int rows;

  @Param({"cordwood", "peer"})
  public String engine;

  private Forest forest;
  private Scorer scorer;
  private List<String> classes;
  private Row lone;
  private NamedRows batch;
  private float[] results;
  private Calls<List<Map<String, Double>>> calls;

  /// The document's file, which is made now unless it exists.
  static Path document() throws IOException {
    return ModelFolder.keep(
        ModelFolder.resolve("plain.pmml"),
        partial ->
            Files.write(partial, PmmlPeer.fromXgboost(MODEL.model(MODEL.features), NAMES, true)));
  }

  @Setup
  public void open() throws IOException {
    forest = Forest.load(document());
    scorer = Scorer.builder(forest).threads(1).build();
    classes = forest.classNames();
    lone = forest.newRow();
    batch = forest.newRows();
    results = new float[rows * classes.size()];
    calls = callsOf(rows == 1 ? this::scoreOne : this::scoreBatch);
    // JPMML takes seconds to load, so only its own forks compare the answers.
    if (engine.equals("peer")) {
      PmmlPeer peer = new PmmlPeer(Files.readAllBytes(document()));
      Calls<List<Map<String, Double>>> theirs = callsOf(input -> evaluate(peer, input));
      for (int checked = 0; checked < CHECKED_ROWS; checked += rows) {
        Agreement.ROUNDING.check("The document", calls.next(), theirs.next(), results.length);
      }
      calls = theirs;
    }
  }

  @TearDown
  public void close() {
    scorer.close();
    forest.close();
  }

  @Benchmark
  public float[] call() {
    return calls.next();
  }

  private Calls<List<Map<String, Double>>> callsOf(
      Function<List<Map<String, Double>>, float[]> score) {
    return new Calls<>(
        MODEL.rowsToScore(DISTINCT_ROWS, NAMES.size()),
        NAMES.size(),
        rows,
        PmmlBenchmark::named,
        score);
  }

  /// A missing value has no entry.
  private static List<Map<String, Double>> named(float[] values) {
    List<Map<String, Double>> named = new ArrayList<>();
    for (int at = 0; at < values.length; at++) {
      if (at % NAMES.size() == 0) {
        named.add(new HashMap<>());
      }
      if (!Float.isNaN(values[at])) {
        named.getLast().put(NAMES.get(at % NAMES.size()), (double) values[at]);
      }
    }
    return named;
  }

  private float[] scoreOne(List<Map<String, Double>> input) {
    fill(lone.clear(), input.getFirst());
    scorer.predict(lone, results);
    return results;
  }

  private float[] scoreBatch(List<Map<String, Double>> input) {
    batch.clear();
    input.forEach(values -> fill(batch.add(), values));
    scorer.predict(batch, results);
    return results;
  }

  private static void fill(Row row, Map<String, Double> values) {
    for (Map.Entry<String, Double> entry : values.entrySet()) {
      row.set(entry.getKey(), entry.getValue().doubleValue());
    }
  }

  /// The evaluator has no call for several rows.
  private float[] evaluate(PmmlPeer peer, List<Map<String, Double>> input) {
    float[] scores = new float[results.length];
    int at = 0;
    for (Map<String, Double> values : input) {
      for (double probability : peer.predict(values, classes)) {
        scores[at++] = (float) probability;
      }
    }
    return scores;
  }
}
