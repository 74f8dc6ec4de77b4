package dev.cordwood.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.LiveModels;
import dev.cordwood.engine.LiveScorer;
import dev.cordwood.engine.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/// The engine's own tests lack the module that reads Spark's folders.
@Timeout(value = 3, unit = TimeUnit.MINUTES)
class WatchedSparkPipelineTest {
  /// Spark 4.1.2 saved it, and gave the answer for the test's row.
  private static final Path SAVED =
      Path.of("src/test/resources/dev/cordwood/cli/serve/spark-pipeline");

  private static final float SPARKS_ANSWER = 2.379825f;

  @TempDir Path folder;

  @Test
  void itServesOnWhileAStageIsSpoiltAndIsReloadedOnceThatIsWhole() throws Exception {
    Path pipeline = copyTo(folder.resolve("sales"));
    Path trees = Path.of("stages/2_GBTRegressor_39af7fd37fc1/data/part-00000.snappy.parquet");
    BlockingQueue<Path> refused = new LinkedBlockingQueue<>();
    try (LiveModels models =
        LiveScorer.builder()
            .scorer(scorer -> scorer.warmUp(false))
            .watchAll(
                List.of(folder), Duration.ofMillis(20), (file, unused) -> refused.add(file))) {
      LiveScorer live = models.find("sales").orElseThrow();
      Row row = live.newRow().set("age", 1.23).set("income", 1.96).set("visits", 9.76);
      row.set("plan", "new").set("region", "north");

      Files.writeString(pipeline.resolve(trees), "PAR1");
      assertThat(refused.take()).isEqualTo(pipeline);
      assertThat(live.version()).isEqualTo(1);
      assertThat(live.predictOne(row)).isCloseTo(SPARKS_ANSWER, within(1e-6f));

      Files.write(pipeline.resolve(trees), Files.readAllBytes(SAVED.resolve(trees)));
      while (live.version() == 1) {
        Thread.sleep(10);
      }
      assertThat(live.predictOne(row)).isCloseTo(SPARKS_ANSWER, within(1e-6f));
    }
  }

  private static Path copyTo(Path target) throws IOException {
    try (Stream<Path> files = Files.walk(SAVED)) {
      for (Path file : files.toList()) {
        Files.copy(file, target.resolve(SAVED.relativize(file)));
      }
    }
    return target;
  }
}
