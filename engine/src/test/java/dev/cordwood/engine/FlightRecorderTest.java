package dev.cordwood.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.cordwood.testkit.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
