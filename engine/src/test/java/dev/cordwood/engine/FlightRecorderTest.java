package dev.cordwood.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.cordwood.testkit.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlightRecorderTest {
  @TempDir Path folder;
  private Path model;

  @BeforeEach
  void writeModel() throws IOException {
    model = Files.writeString(folder.resolve("model.json"), TestModels.XGBOOST);
  }

  /// Loads, swaps and scores, and fails once at the first two.
  static final class Program {
    private Program() {}

    public static void main(String[] args) {
      Path model = Path.of(args[0]);
      try (LiveScorer live = LiveScorerTest.quick().build(Forest.load(model));
          Forest wide = ConstantForests.of(1, TestModels.metadata(3, 1), 1)) {
        live.predict(new float[2 * 77], 77, new float[77]);
        assertThatThrownBy(() -> Forest.load(new byte[0])).isInstanceOf(ModelException.class);
        live.swap(Forest.load(model));
        assertThatThrownBy(() -> live.swap(wide)).isInstanceOf(IllegalArgumentException.class);
        System.out.println(live.predictOne(new float[2]));
      }
    }
  }

  @Test
  void aDefaultRecordingHasLoadsSwapsAndBatches() throws Exception {
    Path recording = folder.resolve("run.jfr");
    run("-XX:StartFlightRecording:filename=" + recording);
    List<RecordedEvent> events = RecordingFile.readAllEvents(recording);

    assertThat(named("Load", events))
        .extracting(e -> e.getString("file"), e -> e.getInt("trees"), e -> failed(e, "is empty"))
        .containsExactly(
            tuple(model.toString(), 2, false),
            tuple(null, 0, true),
            tuple(model.toString(), 2, false));
    assertThat(named("Swap", events))
        .extracting(e -> e.getLong("version"), e -> e.getInt("trees"), e -> failed(e, "3, not 2"))
        .containsExactly(tuple(2L, 2, false), tuple(2L, 4, true));
    assertThat(named("Batch", events))
        .allSatisfy(event -> assertThat(event.getDuration()).isPositive())
        .extracting(event -> event.getInt("rows"))
        .contains(77)
        .doesNotContain(1);
  }

  @ParameterizedTest
  @CsvSource({"off, 2000", "7/d, 7", "0/s, 0"})
  void theThrottleSettingLimitsBatchEvents(String throttle, int kept) throws IOException {
    try (Recording recording = new Recording()) {
      recording.enable("dev.cordwood.Batch").with("throttle", throttle);
      assertThat(recordBatches(recording, 2000)).hasSize(kept);
    }
  }

  @Test
  void theDefaultIsThreeHundredBatchEventsASecond() throws IOException {
    try (Recording recording = new Recording()) {
      recording.enable("dev.cordwood.Batch");
      List<RecordedEvent> kept = recordBatches(recording, 20_000);
      Duration span = Duration.between(kept.getFirst().getStartTime(), recording.getStopTime());
      assertThat((long) kept.size()).isBetween(300L, 300 * (2 + span.toSeconds()));
    }
  }

  private List<RecordedEvent> recordBatches(Recording recording, int calls) throws IOException {
    try (Forest forest = Forest.load(model);
        Scorer scorer = Scorer.builder(forest).build()) {
      recording.start();
      for (int call = 0; call < calls; call++) {
        scorer.predict(new float[4], 2, new float[2]);
      }
      recording.stop();
    }
    Path file = folder.resolve("batches.jfr");
    recording.dump(file);
    return named("Batch", RecordingFile.readAllEvents(file));
  }

  @Test
  void theEngineNeedsNoModuleButTheBase() throws Exception {
    assertThat(run("--limit-modules=java.base")).endsWith("\n11.5\n");
  }

  private String run(String flag) throws Exception {
    return ChildJvm.run(List.of(flag), Program.class, model);
  }

  private static List<RecordedEvent> named(String name, List<RecordedEvent> events) {
    return events.stream()
        .filter(event -> event.getEventType().getName().equals("dev.cordwood." + name))
        // A file holds events buffer by buffer, and not in their order.
        .sorted(Comparator.comparing(RecordedEvent::getStartTime))
        .toList();
  }

  private static boolean failed(RecordedEvent event, String words) {
    return String.valueOf(event.getString("failure")).contains(words);
  }
}
