package dev.cordwood.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import dev.cordwood.data.stream.StreamCheckpoint;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.stream.HoeffdingTree;
import dev.cordwood.trainer.stream.TestThenTrain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PretrainingTest {
  private static final Schema SCHEMA = Schema.of(List.of("a", "b"));

  @TempDir Path folder;

  @Test
  void atOnceGrowsTheLibrarysBatchTreeFromAllRows() throws IOException {
    HoeffdingTree expected = HoeffdingTree.builder(SCHEMA).build();
    expected.learnAtOnce(dataset(150));
    assertThat(expected.shapes().getFirst().leafCount()).isGreaterThan(2);

    Path model = folder.resolve("tree.cord");
    Run run = stream(table(150), "--at-once", "-o", model, "--chart", folder.resolve("chart.svg"));
    assertThat(savedTree()).isEqualTo(expected.toBytes());
    assertThat(run.out()).contains("untested  150", "accuracy  unknown, as no row was tested");
    assertThat(
            Run.withInput("a,b\n90,80\n10,80\n", "score", model, "-", "--output", "label").lines())
        .containsExactly("label", "1", "0");
  }

  @Test
  void epochsRepeatAllRowsAndNoneIsTested() throws IOException {
    HoeffdingTree expected = HoeffdingTree.builder(SCHEMA).build();
    expected.learn(dataset(150), 20);
    Run run = stream(table(150), "--epochs", 20, "--json");
    assertThat(savedTree()).isEqualTo(expected.toBytes());
    assertThat(run.out()).contains("\"rows\":0,", "\"untested\":3000,", "\"accuracy\":null,");
  }

  @Test
  void theRowsAfterThePretrainingAreTestedAndBadRowsDoNotCount() throws IOException {
    HoeffdingTree expected = HoeffdingTree.builder(SCHEMA).build();
    expected.learnAtOnce(dataset(100));
    TestThenTrain rest = TestThenTrain.builder(expected).build();
    IntStream.range(100, 400).forEach(i -> rest.offer(row(i), label(i)));

    String dirty = table(400).replaceFirst("\n", "\ninf,1,1\n1,1,\n");
    Run run = stream(dirty, "--pretrain", 100, "--at-once", "--json");
    assertThat(savedTree()).isEqualTo(expected.toBytes());
    assertThat(run.out())
        .contains(
            "\"untested\":100,",
            "\"rows\":300,\"skipped\":2,\"accuracy\":" + rest.metrics().getFirst().overall());
  }

  @ParameterizedTest
  @ValueSource(strings = {"arf", "sgbt", "linear", "sfam"})
  void aResumedRunIsNotPretrainedAgain(String learner) throws IOException {
    Object[] options = {"--learner", learner, "--pretrain", 50, "--epochs", 2, "--json"};
    Run unbroken = run(table(260), options);
    assertThat(unbroken.out()).contains("\"rows\":210,", "\"untested\":100,");
    Files.delete(checkpoint());
    assertThat(run(table(200), options).exitCode()).isZero();
    assertThat(run(table(260), options).out()).isEqualTo(unbroken.out());
  }

  @ParameterizedTest
  @CsvSource({
    "--learner arf --at-once, it is for --learner hoeffding",
    "--learner hoeffding --at-once --epochs 2, not both",
    "--epochs 0, --epochs must be at least 1",
    "--pretrain -1, --pretrain must be at least 1"
  })
  void aWrongCallIsRefused(String options, String cause) {
    Run run = run(table(10), (Object[]) options.split(" ", -1));
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }

  private Run stream(String table, Object... options) {
    Run run =
        run(
            table,
            Stream.concat(Stream.of("--learner", "hoeffding"), Stream.of(options)).toArray());
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run;
  }

  private Run run(String table, Object... options) {
    return Run.withInput(
        table,
        Stream.concat(
                Stream.of("stream", "-", "--target", "y", "--checkpoint", checkpoint()),
                Stream.of(options))
            .toArray());
  }

  private Path checkpoint() {
    return folder.resolve("run.learner");
  }

  private byte[] savedTree() throws IOException {
    byte[] run = StreamCheckpoint.fromBytes(Files.readAllBytes(checkpoint())).run();
    return TestThenTrain.learnerOf(run, HoeffdingTree::fromBytes).toBytes();
  }

  private static double[] row(int i) {
    return new double[] {i * 37 % 101, i * 53 % 97};
  }

  private static int label(int i) {
    return row(i)[0] > 50 && row(i)[1] > 30 ? 1 : 0;
  }

  private static String table(int rows) {
    return IntStream.range(0, rows)
        .mapToObj(i -> row(i)[0] + "," + row(i)[1] + "," + label(i) + "\n")
        .collect(Collectors.joining("", "a,b,y\n", ""));
  }

  private static Dataset dataset(int rows) {
    float[] targets = new float[rows];
    IntStream.range(0, rows).forEach(i -> targets[i] = label(i));
    return Dataset.of(
        IntStream.range(0, rows)
            .mapToObj(PretrainingTest::row)
            .flatMapToDouble(Arrays::stream)
            .toArray(),
        2,
        targets);
  }
}
