package dev.cordwood.cli.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.cli.Run;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// `stream --predictions`, and the trees' regressions.
class StreamPredictionsTest {
  @TempDir Path folder;

  @Test
  void eachRowHasALineWithWhatWasPredictedBeforeItWasLearned() {
    Run run =
        stream(
            "id,x,y\na,1,1.5\nb,2,2.5\nc,3,\nd,4\ne,5,8.75\nf,6,0.5\n",
            "--learner hoeffding --predictions - --keep id,y");
    assertThat(run.out())
        .isEqualTo("id,y,prediction\na,1.5,0\nb,2.5,1.5\nc,,2\n,,NaN\ne,8.75,2\nf,0.5,4.25\n");
    assertThat(run.err()).contains("4, and 2 skipped", "rmse");
  }

  @Test
  void standardOutputTakesJsonLines() {
    Run run =
        stream("id,x,y\na,1,1.5\nb,2,2.5\n", "--learner hoeffding --predictions - --format jsonl");
    assertThat(run.out()).hasLineCount(2).endsWith("{\"prediction\":1.5}\n");
  }

  @Test
  void classesHaveALabelAndProbabilitiesAndHeldRowsHaveNone() {
    String rows = "id,x,y\na,1,on\nb,1,on\nc,1,off\nd,1,on\ne,1,idle\n";
    String options = "--learner hoeffding --leaves majority --pretrain 3 --predictions -";
    assertThat(stream(rows, options).out())
        .isEqualTo("label,probability\n,NaN\n,NaN\n,NaN\non,0.6666667\non,0.75\n");
    assertThat(stream(rows, options + " --classes on,off,idle").out())
        .startsWith("label,probability,probability_idle,probability_off,probability_on\n")
        .endsWith("on,0.75,0,0.25,0.75\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "jsonl"})
  void aResumedRunLeavesTheFileOfAnUnbrokenOneEvenAfterACrash(String ending) throws IOException {
    Path whole = folder.resolve("whole." + ending);
    Path parts = folder.resolve("parts." + ending);
    String options = "--learner arf --trees 3 --keep id --predictions";
    succeed(stream(values(900), options, whole));
    Object[] resumable = {parts, "--checkpoint", folder.resolve("run")};
    succeed(stream(values(400), options, resumable));
    Files.writeString(parts, "lines after the last checkpoint\nand half a", APPEND);
    succeed(stream(values(900), options, resumable));
    assertThat(parts).hasSameBinaryContentAs(whole);
    assertThat(Files.readAllLines(whole).getLast()).contains("r899");
  }

  @Test
  void aResumedRunLeavesAnyOtherFileAlone() throws IOException {
    Path own = folder.resolve("own.csv");
    Path other = Files.writeString(folder.resolve("other.csv"), values(400));
    String options = "--learner hoeffding --checkpoint";
    Path checkpoint = folder.resolve("run");
    succeed(stream(values(300), options, checkpoint, "--predictions", own));
    assertThat(stream(values(400), options, checkpoint, "--predictions", other).err())
        .contains("is not the checkpoint's file of predictions");
    assertThat(stream(values(400), options, checkpoint, "--predictions", own, "--keep", "x").err())
        .contains("has other columns");
    assertThat(other).hasContent(values(400));
    assertThat(Files.readAllLines(own)).hasSize(301);
    assertThat(stream(values(400), options, checkpoint, "--predictions", "-").out())
        .hasLineCount(101);
  }

  @Test
  @Timeout(120)
  void aPipeGetsEachPredictionWhileItsInputIsStillOpen() throws IOException {
    Pipe in = Pipe.open();
    Pipe out = Pipe.open();
    InputStream input = Channels.newInputStream(in.source());
    OutputStream output = new BufferedOutputStream(Channels.newOutputStream(out.sink()));
    Object[] call = "stream - --target y --ignore id --keep id --predictions -".split(" ", -1);
    CompletableFuture<Integer> exitCode = new CompletableFuture<>();
    Thread.ofPlatform()
        .daemon()
        .start(() -> exitCode.complete(Run.between(input, output, call).exitCode()));
    BufferedReader lines = new BufferedReader(Channels.newReader(out.source(), UTF_8));
    in.sink().write(ByteBuffer.wrap(values(250).getBytes(UTF_8)));
    assertThat(lines.lines().limit(251).toList().getLast()).startsWith("r249,");
    in.sink().write(ByteBuffer.wrap("late,1,1.5\n".getBytes(UTF_8)));
    assertThat(lines.readLine()).startsWith("late,");
    in.sink().close();
    assertThat(exitCode.join()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"hoeffding", "arf"})
  void aRegressionsSnapshotAndCheckpointScoreAlike(String learner) {
    Path snapshot = folder.resolve("model.cord");
    Path checkpoint = folder.resolve("run");
    Run run =
        stream(
            values(2000),
            "--json --learner " + learner + " -o",
            snapshot,
            "--checkpoint",
            checkpoint);
    assertThat(run.lines().getFirst()).contains("\"rmse\"").doesNotContain("treeAccuracies");
    for (Path model : List.of(snapshot, checkpoint)) {
      List<String> lines = Run.withInput("x\n10\n90\n", "score", model, "-").lines();
      assertThat(Double.parseDouble(lines.get(1))).isCloseTo(0.25, within(0.05));
      assertThat(Double.parseDouble(lines.get(2))).isCloseTo(7.5, within(0.05));
    }
  }

  @Test
  void wholeNumbersAreClassesForTheseTreesUnlessTheLossSaysOtherwise() {
    String counts =
        IntStream.range(0, 50)
            .mapToObj(i -> "r,1," + i + "\n")
            .collect(Collectors.joining("", "id,x,y\n", ""));
    Run guessed = stream(counts, "--learner hoeffding");
    assertThat(guessed.out()).contains("50 classes");
    assertThat(guessed.err()).contains("give --loss squared if they are values");
    assertThat(stream(counts, "--learner hoeffding --loss softmax").lines())
        .contains("target    50 classes");
    assertThat(stream(counts, "--learner hoeffding --loss squared").lines())
        .contains("target    values");
  }

  @Test
  void wrongCallsAreRefused() {
    stream("", "--keep id").assertFailed(2, "--keep needs --predictions");
    stream("", "--format jsonl").assertFailed(2, "--format needs --predictions");
    stream("", "--predictions - --format parquet").assertFailed(2, "neither Parquet");
    stream("", "--predictions", folder.resolve("p.parquet")).assertFailed(2, "neither Parquet");
    stream("", "--learner arf --loss poisson").assertFailed(2, "use --learner sgbt");
    stream("", "--learner arf --loss squared --leaves majority").assertFailed(2, "for classes");
    Path file = folder.resolve("p.csv");
    stream("", "--predictions", file, "--checkpoint", file).assertFailed(2, "different files");
  }

  private static String values(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> "r" + i + "," + i * 37 % 100 + (i * 37 % 100 < 50 ? ",0.25\n" : ",7.5\n"))
        .collect(Collectors.joining("", "id,x,y\n", ""));
  }

  private static Run stream(String input, String options, Object... more) {
    String[] words = ("stream - --target y --ignore id " + options).split(" ", -1);
    return Run.withInput(input, Stream.concat(Stream.of(words), Stream.of(more)).toArray());
  }

  private static void succeed(Run run) {
    assertThat(run.exitCode()).as(run.err()).isZero();
  }
}
