package dev.cordwood.engine;

import static dev.cordwood.engine.ConstantForests.bytes;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/// Most tests poll by hand, so that nothing depends on timing.
@Timeout(value = 2, unit = TimeUnit.MINUTES)
class ModelWatcherTest {
  private static final float[] ROW = new float[2];

  @TempDir Path folder;

  private final List<Throwable> failures = new ArrayList<>();
  private Path file;
  private LiveModels models;
  private LiveScorer live;
  private long clock;

  @BeforeEach
  void watchForestOne() throws IOException {
    file = folder.resolve("model.cord");
    overwrite(bytes(ConstantForests.of(1)));
    models =
        LiveScorerTest.quick()
            .watchAll(List.of(file), Duration.ofDays(1), (unused, cause) -> failures.add(cause));
    live = models.find("model").orElseThrow();
  }

  @AfterEach
  void close() {
    models.close();
  }

  @Test
  void aFileIsTakenOnceItHasStoppedChanging() throws IOException {
    byte[] next = bytes(ConstantForests.of(2));
    overwrite(Arrays.copyOf(next, 100));
    assertThat(answerAfterPolls(1)).isEqualTo(1);
    overwrite(next);
    assertThat(answerAfterPolls(1)).isEqualTo(1);
    assertThat(answerAfterPolls(5)).isEqualTo(2);
    assertThat(live.version()).isEqualTo(2);
    assertThat(failures).isEmpty();
  }

  @Test
  void overwritingTheFileDoesNotReachTheLiveForest() throws IOException {
    byte[] original = Files.readAllBytes(file);
    overwrite(new byte[original.length]);
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    Forest forest = live.withModel((current, scorer) -> current);
    forest.save(saved);
    assertThat(saved.toByteArray()).isEqualTo(original);
  }

  @Test
  void eachBadFileIsReportedOnceAndTheOldModelServes() throws IOException {
    overwrite(Arrays.copyOf(bytes(ConstantForests.of(2)), 100));
    assertThat(answerAfterPolls(5)).isEqualTo(1);
    overwrite(bytes(ConstantForests.of(3, TestModels.metadata(5, 1), 1)));
    assertThat(answerAfterPolls(5)).isEqualTo(1);
    Files.delete(file);
    assertThat(answerAfterPolls(5)).isEqualTo(1);
    overwrite(bytes(ConstantForests.of(4)));
    assertThat(answerAfterPolls(2)).isEqualTo(4);

    assertThat(failures)
        .hasSize(3)
        .allSatisfy(failure -> assertThat(failure).hasMessageContaining(file.toString()));
    assertThat(failures.get(0))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("cut short");
    assertThat(failures.get(1)).hasMessageContaining("its number of features is 5, not 2");
    assertThat(failures.get(2)).hasMessageContaining("no such file");
  }

  @Test
  void aLinkThatIsPointedElsewhereCountsEvenWithTheSameSizeAndTime() throws IOException {
    Path other = Files.write(folder.resolve("other.cord"), bytes(ConstantForests.of(2)));
    Files.setLastModifiedTime(other, Files.getLastModifiedTime(file));
    Files.move(Files.createSymbolicLink(folder.resolve("link"), other), file, ATOMIC_MOVE);
    assertThat(answerAfterPolls(2)).isEqualTo(2);
  }

  @Test
  void theWatchOutlivesAFaultyHandlerAndEndsOnClose() throws Exception {
    BlockingQueue<Thread> reporters = new LinkedBlockingQueue<>();
    Thread watching;
    try (LiveScorer watched =
        LiveScorerTest.quick()
            .watch(
                file,
                Duration.ofMillis(5),
                unused -> {
                  Thread.currentThread()
                      .setUncaughtExceptionHandler((it, failure) -> reporters.add(it));
                  throw new IllegalStateException("the handler fails too");
                })) {
      Files.writeString(file, "no model");
      watching = reporters.take();
      try (Forest next = ConstantForests.of(2)) {
        next.save(file);
      }
      while (watched.version() == 1) {
        Thread.sleep(1);
      }
      assertThat(watched.predictOne(ROW)).isEqualTo(2);
    }
    assertThat(watching.getName()).isEqualTo("cordwood-watcher");
    models.close();
    watching.join();
  }

  @Test
  void aBadStartIsThrownToTheCaller() throws IOException {
    LiveScorer.Builder builder = LiveScorerTest.quick();
    Duration second = Duration.ofSeconds(1);
    assertThatThrownBy(() -> builder.watch(file, Duration.ZERO, failures::add))
        .hasMessage("the interval must be positive, not PT0S");
    assertThatThrownBy(() -> builder.watch(folder.resolve("absent"), second, failures::add))
        .isInstanceOf(UncheckedIOException.class);
    overwrite(new byte[0]);
    assertThatThrownBy(() -> builder.watch(file, second, failures::add))
        .isInstanceOf(ModelException.class);
  }

  private float answerAfterPolls(int polls) {
    for (int poll = 0; poll < polls; poll++) {
      models.poll();
    }
    return live.predictOne(ROW);
  }

  private void overwrite(byte[] content) throws IOException {
    Files.setLastModifiedTime(Files.write(file, content), FileTime.from(++clock, TimeUnit.DAYS));
  }
}
