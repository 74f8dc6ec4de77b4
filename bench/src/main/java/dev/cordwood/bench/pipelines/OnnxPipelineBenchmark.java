package dev.cordwood.bench.pipelines;

import dev.cordwood.bench.engines.Agreement;
import dev.cordwood.bench.engines.Calls;
import dev.cordwood.bench.engines.TextRows;
import dev.cordwood.bench.models.OnnxPipeline;
import dev.cordwood.bench.support.BenchmarkDefaults;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.NamedRows;
import dev.cordwood.engine.Row;
import dev.cordwood.engine.Scorer;
import dev.cordwood.peers.OnnxColumnsPeer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/// The time from rows of numbers and strings to both classes' probabilities. Cordwood's rows are
/// filled by name.
@Warmup(iterations = 4, time = 1)
public class OnnxPipelineBenchmark extends BenchmarkDefaults {
  private static final int DISTINCT_ROWS = 8192;
  private static final int CLASSES = 2;

  @Param({"1", "4096"})
  public int rows;

  @Param({"cordwood", "peer"})
  public String engine;

  private final String[] numberNames = OnnxPipeline.NUMBERS.toArray(String[]::new);
  private final String[] labelNames = OnnxPipeline.LABELS.toArray(String[]::new);

  private Forest forest;
  private Scorer scorer;
  private Row lone;
  private NamedRows batch;
  private float[] results;
  private OnnxColumnsPeer peer;
  private Calls<TextRows> calls;

  @Setup
  public void open() throws IOException {
    Path model = OnnxPipeline.model();
    forest = Forest.load(model);
    scorer = Scorer.builder(forest).threads(1).build();
    lone = forest.newRow();
    batch = forest.newRows();
    results = new float[rows * CLASSES];
    peer =
        new OnnxColumnsPeer(
            Files.readAllBytes(model), OnnxPipeline.NUMBERS, OnnxPipeline.LABELS, rows);
    Calls<TextRows> ours = callsOf(rows == 1 ? this::scoreOne : this::scoreBatch);
    Calls<TextRows> theirs = callsOf(input -> peer.predict(input.numbers, input.labels));
    for (int call = 0; call < DISTINCT_ROWS / rows; call++) {
      Agreement.ROUNDING.check("The pipeline", ours.next(), theirs.next(), results.length);
    }
    calls = engine.equals("cordwood") ? ours : theirs;
  }

  @TearDown
  public void close() {
    peer.close();
    scorer.close();
    forest.close();
  }

  @Benchmark
  public float[] call() {
    return calls.next();
  }

  private Calls<TextRows> callsOf(Function<TextRows, float[]> score) {
    int width = numberNames.length + labelNames.length;
    return new Calls<>(
        OnnxPipeline.rowsToScore(DISTINCT_ROWS),
        width,
        rows,
        values -> new TextRows(values, width, labelNames.length),
        score);
  }

  private float[] scoreOne(TextRows input) {
    fill(lone, input.numbers[0], input.labels[0]);
    scorer.predict(lone, results);
    return results;
  }

  private float[] scoreBatch(TextRows input) {
    batch.clear();
    for (int row = 0; row < input.numbers.length; row++) {
      fill(batch.add(), input.numbers[row], input.labels[row]);
    }
    scorer.predict(batch, results);
    return results;
  }

  private void fill(Row row, float[] numbers, String[] labels) {
    for (int i = 0; i < numbers.length; i++) {
      row.set(numberNames[i], numbers[i]);
    }
    for (int i = 0; i < labels.length; i++) {
      row.set(labelNames[i], labels[i]);
    }
  }
}
