package dev.cordwood.bench.scoring;

import dev.cordwood.bench.engines.Engine;
import dev.cordwood.bench.models.ModelFolder;
import dev.cordwood.bench.models.Workload;
import dev.cordwood.bench.support.BenchmarkDefaults;
import dev.cordwood.peers.FixedCall;
import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.peers.XgboostPeer;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/// Milliseconds for a million rows on all cores: the whole `cordwood score` process, from start-up
/// and CSV to a file of results, beside XGBoost's prediction alone on rows that are already in
/// memory.
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1)
@Measurement(iterations = 2)
public class CommandBenchmark extends BenchmarkDefaults {
  private static final int ROWS = 1_000_000;

  @Param("XGBOOST_DEPTH_6")
  public Workload workload;

  @Param({"CORDWOOD", "LIBRARY"})
  public Engine engine;

  private Callable<Object> job;

  @Setup
  public void prepare() throws IOException {
    Path model = workload.model(features);
    if (engine == Engine.LIBRARY) {
      XgboostPeer peer = XgboostPeer.load(model, Runtime.getRuntime().availableProcessors());
      float[] rows = new SyntheticRows(ROWS, features, 3).values;
      FixedCall call = peer.prepare(ROWS);
      job = () -> call.predict(rows);
      return;
    }
    ProcessBuilder command =
        new ProcessBuilder(
                System.getProperty("cordwood.bench.command", "bin/cordwood"),
                "score",
                model.toString(),
                csv().toString(),
                "-o",
                ModelFolder.path().resolve("scores.csv").toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    job =
        () -> {
          if (command.start().waitFor() != 0) {
            throw new IllegalStateException("the command failed");
          }
          return command;
        };
  }

  @Benchmark
  public Object command() throws Exception {
    return job.call();
  }

  private Path csv() throws IOException {
    return ModelFolder.keep(ModelFolder.resolve("rows-" + features + ".csv"), this::writeCsv);
  }

  private void writeCsv(Path file) throws IOException {
    float[] values = new SyntheticRows(ROWS, features, 3).values;
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(
          IntStream.range(0, features)
              .mapToObj(i -> "f" + i)
              .collect(Collectors.joining(",", "", "\n")));
      for (int i = 0; i < values.length; i++) {
        out.write(Float.isNaN(values[i]) ? "" : Float.toString(values[i]));
        out.write((i + 1) % features == 0 ? '\n' : ',');
      }
    }
  }
}
