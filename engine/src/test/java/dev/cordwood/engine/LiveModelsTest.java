package dev.cordwood.engine;

import static dev.cordwood.engine.ConstantForests.bytes;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/// The tests poll by hand, so that nothing depends on timing.
@Timeout(value = 2, unit = TimeUnit.MINUTES)
class LiveModelsTest {
  private static final Duration NEVER = Duration.ofDays(1);
  private static final float[] ROW = new float[2];

  @TempDir Path folder;

  private final List<String> news = new ArrayList<>();
  private final LiveModels.Listener listener =
      new LiveModels.Listener() {
        @Override
        public void failed(Path file, Throwable cause) {
          news.add(cause.getMessage().replace(folder + folder.getFileSystem().getSeparator(), ""));
        }

        @Override
        public void wentLive(String name, long version) {
          news.add(name + " " + version);
        }

        @Override
        public void removed(String name) {
          news.add(name + " removed");
        }
      };
  private LiveModels models;
  private long clock;

  @AfterEach
  void close() {
    if (models != null) {
      models.close();
    }
  }

  @Test
  void modelsAppearChangeAndGoWithTheirFiles() throws IOException {
    write("b.cord", model(1));
    watch(folder);
    write("a.v2.cord.gz", gzipped(model(2)));
    write("b.cord", model(3));
    assertThat(newsOfPolls(1)).containsExactly("b 1");
    assertThat(newsOfPolls(1)).containsExactly("a.v2 1", "b 2");
    assertThat(models.names()).containsExactly("a.v2", "b");
    assertThat(List.of(answer("a.v2"), answer("b"))).containsExactly(2f, 3f);

    try (HeldModel held = models.hold("b").orElseThrow()) {
      Files.delete(folder.resolve("b.cord"));
      assertThat(newsOfPolls(3)).containsExactly("b removed");
      assertThat(models.hold("b")).isEmpty();
      assertThat(held.scorer(Output.PREDICTION).predictOne(ROW)).isEqualTo(3);
    }
    write("b.cord", model(4));
    assertThat(newsOfPolls(3)).containsExactly("b 3");

    Forest last = models.find("b").orElseThrow().withModel((forest, unused) -> forest);
    models.close();
    assertThat(last.model().isOpen()).isFalse();
    assertThat(models.names()).isEmpty();
  }

  @Test
  void removingAFileAndThenCopyingItsSuccessorLeavesNoGap() throws IOException {
    write("a.cord", model(1));
    watch(folder);
    Files.delete(folder.resolve("a.cord"));
    models.poll();
    write("a.bin", model(2));
    assertThat(newsOfPolls(3)).containsExactly("a 1", "a 2");
  }

  @Test
  void onlyWhatMayBeAModelIsReadAndABadOneIsReportedOnce() throws IOException {
    for (String name : List.of(".a.cord", "_SUCCESS", "b.cord.tmp", "c.cord~", "d.csv", "README")) {
      write(name, model(1));
    }
    write("plain-folder/e.cord", model(1));
    write("cut.cord", Arrays.copyOf(model(1), 100));
    write("pickle.pkl", new byte[] {(byte) 0x80, 4});
    watch(folder);
    assertThat(newsOfPolls(3))
        .satisfiesExactly(
            first -> assertThat(first).contains("cut.cord", "cut short"),
            second -> assertThat(second).contains("pickle.pkl", "Python pickle"));
    assertThat(models.names()).isEmpty();
    write("cut.cord", model(1));
    assertThat(newsOfPolls(3)).containsExactly("cut 1");
  }

  @Test
  void ofTwoFilesWithOneNameTheNewestThatIsUsableServes() throws IOException {
    write("a.json", model(1));
    write("a.cord", model(2));
    watch(folder);
    assertThat(newsOfPolls(3))
        .containsExactly(
            "a 1", "a.json is not used, since a.cord is also named 'a' and is at least as new");
    assertThat(answer("a")).isEqualTo(2);

    write("a.cord", new byte[0]);
    assertThat(newsOfPolls(3)).singleElement().asString().contains("a.cord", "empty");
    assertThat(answer("a")).isEqualTo(2);

    Files.delete(folder.resolve("a.cord"));
    assertThat(newsOfPolls(3)).containsExactly("a 2");
    assertThat(answer("a")).isEqualTo(1);

    Files.delete(folder.resolve("a.json"));
    write("a.onnx", new byte[0]);
    assertThat(newsOfPolls(3)).singleElement().asString().contains("a.onnx", "empty");
    assertThat(answer("a")).isEqualTo(1);
    Files.delete(folder.resolve("a.onnx"));
    assertThat(newsOfPolls(3)).containsExactly("a removed");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aKubernetesVolumeIsFollowedThroughItsLinks() throws IOException {
    for (int revision = 1; revision <= 2; revision++) {
      Path file = write("..revision" + revision + "/a.cord", model(revision));
      Files.setLastModifiedTime(file, FileTime.fromMillis(0));
    }
    Files.createSymbolicLink(folder.resolve("..data"), Path.of("..revision1"));
    Files.createSymbolicLink(folder.resolve("a.cord"), Path.of("..data/a.cord"));
    watch(folder);
    Path next = Files.createSymbolicLink(folder.resolve("..data_tmp"), Path.of("..revision2"));
    Files.move(next, folder.resolve("..data"), ATOMIC_MOVE);
    assertThat(newsOfPolls(3)).containsExactly("a 1", "a 2");
    assertThat(answer("a")).isEqualTo(2);

    Files.delete(folder.resolve("..revision2/a.cord"));
    assertThat(newsOfPolls(4)).containsExactly("cannot read a.cord: no such file or folder");
    assertThat(answer("a")).isEqualTo(2);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aFileOverwrittenWithTheSameSizeAndTimeIsNoticed() throws IOException {
    Path file = write("a.cord", model(1));
    FileTime modified = Files.getLastModifiedTime(file);
    Object changed = Files.getAttribute(file, "unix:ctime");
    watch(folder);
    do {
      Files.setLastModifiedTime(Files.write(file, model(2)), modified);
    } while (Files.getAttribute(file, "unix:ctime").equals(changed));
    assertThat(answer("a")).isEqualTo(1);
    assertThat(newsOfPolls(2)).containsExactly("a 1", "a 2");
  }

  /// The engine alone cannot read Spark's tables, so each attempt shows as a failure.
  @Test
  void aModelFolderIsOneModelAndIsReadOnceAllInItHasSettled() throws IOException {
    watch(folder);
    String metadata = "{\"class\": \"org.apache.spark.ml.regression.GBTRegressionModel\"}";
    Files.writeString(write("gbt/metadata/part-00000", new byte[0]), metadata);
    for (int part = 0; part < 3; part++) {
      write("gbt/data/part-0", new byte[part]);
      assertThat(newsOfPolls(1)).isEmpty();
    }
    assertThat(newsOfPolls(3)).singleElement().asString().startsWith("gbt");
    assertThatThrownBy(() -> watch(folder.resolve("gbt"))).isInstanceOf(ModelException.class);
  }

  @Test
  void aFolderThatCannotBeListedKeepsItsModels() throws IOException {
    write("models/a.cord", model(1));
    watch(folder.resolve("models"));
    Files.move(folder.resolve("models"), folder.resolve("away"));
    assertThat(newsOfPolls(5)).containsExactly("a 1", "cannot read models: no such file or folder");
    assertThat(answer("a")).isEqualTo(1);
  }

  @Test
  void givenFilesMustBeUsableAndHaveNamesOfTheirOwn() throws IOException {
    Path first = write("one/a.cord", model(1));
    Path twin = write("two/a.cord", model(2));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> watch(first, twin))
        .withMessageContaining("would both be the model 'a'");
    assertThatThrownBy(() -> watch(first, folder.resolve("absent")))
        .isInstanceOf(UncheckedIOException.class);
    watch(first, write("b.csv", model(3)));
    assertThat(models.names()).containsExactly("a", "b");
  }

  @Test
  void anMlflowFolderIsOneModelThatChangesWithTheFilesInIt() throws IOException {
    watch(folder);
    write("churn.v1/model.ubj", model(1));
    assertThat(newsOfPolls(3)).isEmpty();
    write("churn.v1/MLmodel", new LibraryModel("mlflow/MLmodel").text().getBytes(UTF_8));
    assertThat(newsOfPolls(3)).containsExactly("churn.v1 1");
    write("churn.v1/model.ubj", model(2));
    assertThat(newsOfPolls(3)).containsExactly("churn.v1 2");
    assertThat(answer("churn.v1")).isEqualTo(2);

    Files.delete(folder.resolve("churn.v1/model.ubj"));
    assertThat(newsOfPolls(5)).singleElement().asString().contains("model.ubj");
    assertThat(answer("churn.v1")).isEqualTo(2);
    Files.move(folder.resolve("churn.v1"), folder.resolve(".gone"));
    assertThat(newsOfPolls(3)).containsExactly("churn.v1 removed");
  }

  @Test
  void everyVersionIsAmended() throws IOException {
    write("a.cord", model(1));
    models =
        LiveScorerTest.quick()
            .amend(forest -> forest.withFeatureNames(List.of("x", "y")).withMissingValue(-999))
            .watchAll(List.of(folder), NEVER, listener);
    write("a.cord", model(2));
    write("wide.cord", bytes(ConstantForests.of(1, TestModels.metadata(3, 1), 1)));
    assertThat(newsOfPolls(2)).startsWith("a 1", "a 2").last().asString().startsWith("wide.cord: ");
    try (HeldModel held = models.hold("a").orElseThrow()) {
      assertThat(held.forest().missingValue()).isEqualTo(-999);
    }
  }

  @Test
  void allWatchesShareOneThread() throws Exception {
    List<LiveScorer> scorers = new ArrayList<>();
    try {
      for (int i = 0; i < 5; i++) {
        Path file = write(i + ".cord", model(1));
        scorers.add(LiveScorerTest.quick().watch(file, Duration.ofMillis(5), unused -> {}));
        write(i + ".cord", model(2));
      }
      while (scorers.stream().anyMatch(live -> live.predictOne(ROW) != 2)) {
        Thread.sleep(1);
      }
      assertThat(Thread.getAllStackTraces().keySet())
          .filteredOn(thread -> thread.getName().equals("cordwood-watcher"))
          .hasSize(1);
    } finally {
      scorers.forEach(LiveScorer::close);
    }
  }

  private void watch(Path... paths) {
    models = LiveScorerTest.quick().watchAll(List.of(paths), NEVER, listener);
  }

  private List<String> newsOfPolls(int polls) {
    for (int poll = 0; poll < polls; poll++) {
      models.poll();
    }
    List<String> latest = List.copyOf(news);
    news.clear();
    return latest;
  }

  private float answer(String name) {
    return models.find(name).orElseThrow().predictOne(ROW);
  }

  private Path write(String name, byte[] content) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    Files.write(file, content);
    return Files.setLastModifiedTime(file, FileTime.from(++clock, TimeUnit.DAYS));
  }

  private static byte[] model(int answer) {
    return bytes(ConstantForests.of(answer));
  }

  private static byte[] gzipped(byte[] content) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(content);
    }
    return packed.toByteArray();
  }
}
