package dev.cordwood.cli.prepare;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.ProcessTest;
import dev.cordwood.cli.Run;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 3, unit = TimeUnit.MINUTES)
class SortCommandTest {
  private static final String SCORES = "team,score,id\nb,9,1\na,10,2\nb,,3\na,9.5,4\nb,10,5\n";
  private static final int HEAP_MEGABYTES = 16;

  @TempDir Path folder;

  @Test
  void sortsStandardInputBySeveralKeys() {
    assertThat(Run.withInput(SCORES, "sort", "-", "--by", "team,score:desc").lines())
        .containsExactly("team,score,id", "a,10,2", "a,9.5,4", "b,10,5", "b,9,1", "b,,3");
    assertThat(Run.withInput(SCORES, "sort", "-", "--by=2:text:asc", "--missing=first").lines())
        .containsExactly("team,score,id", "b,,3", "a,10,2", "b,10,5", "b,9,1", "a,9.5,4");
  }

  @Test
  void aColumnsNameWinsOverAModifier() {
    assertThat(Run.withInput("a,a:time\n1,1\n0,2\n2,0\n", "sort", "-", "--by=a:time:desc").lines())
        .containsExactly("a,a:time", "0,2", "1,1", "2,0");
  }

  @Test
  void aMixedColumnIsWarnedOf() {
    assertThat(Run.withInput("a,b\n1,1\nl0,2\n", "sort", "-", "--by=a").err())
        .contains("warning: standard input: column 1 ('a') mixes 1 number");
  }

  @Test
  void aRefusalLeavesTheOldOutput() throws IOException {
    Path data = Files.writeString(folder.resolve("scores.csv"), SCORES);
    Path out = Files.writeString(folder.resolve("out.csv"), "old");
    Run.of("sort", data, "--by=team:number", "-o", out).assertFailed(1, "data row 1", "'b'");
    Run.of("sort", data, "--by=scor", "-o", out).assertFailed(1, "the nearest is 'score'");
    Run.of("sort", data, "--by=id:asc:desc").assertFailed(2, "contradicts");
    Run.of("sort", data, "--by=id", "--max-memory=12").assertFailed(2, "such as 500k");
    Run.of("sort", data, "--by=id", "--max-memory=1k").assertFailed(2, "at least 64 KiB");
    Run.of("sort", data, "--by=id", "--temp-dir", out).assertFailed(2, "not a folder");
    Run.of("sort", data, "--by=id", "-o", data).assertFailed(2, "would replace the input");
    Run.of("sort", data, "--by=id", "-o", folder.resolve("a.parquet")).assertFailed(2, "Parquet");
    assertThat(out).hasContent("old");
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @Test
  void sortsAFileOfFiveTimesTheHeap() throws Exception {
    int rowCount = 400_000;
    Path data = folder.resolve("large.csv");
    try (BufferedWriter out = Files.newBufferedWriter(data)) {
      out.write("id,note\n");
      for (long i = 0; i < rowCount; i++) {
        out.write(line(i * 7919 % rowCount) + "\n");
      }
    }
    assertThat(Files.size(data)).isGreaterThan((5L * HEAP_MEGABYTES) << 20);
    Process process = start(data, "-v");
    try (BufferedReader sorted = process.inputReader()) {
      assertThat(sorted.readLine()).isEqualTo("id,note");
      for (int i = 0; i < rowCount; i++) {
        assertThat(sorted.readLine()).isEqualTo(line(i));
      }
      assertThat(sorted.readLine()).isNull();
    }
    assertThat(process.errorReader().lines())
        .anyMatch(said -> said.matches("cordwood: rows: 400000, runs on disk: \\d\\d, .*"));
    assertThat(process.waitFor()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSignalLeavesNoTemporaryFile(boolean forcibly) throws Exception {
    Process process = start("-", "--max-memory=64k");
    try (OutputStream rows = process.getOutputStream()) {
      // Far more than the pipe, the reader and the budget hold, so runs have been spilled.
      rows.write(("id,note\n" + (line(1) + "\n").repeat(10_000)).getBytes(UTF_8));
      rows.flush();
      assertThat(forcibly ? process.toHandle().destroyForcibly() : process.toHandle().destroy())
          .isTrue();
      assertThat(process.waitFor()).isGreaterThan(128);
    }
    assertThat(folder).isEmptyDirectory();
  }

  /// Neighbouring ids are the same in float64.
  private static String line(long rank) {
    return (Long.MAX_VALUE / 2 + rank) + "," + "x".repeat(200) + rank;
  }

  private Process start(Object data, String option) throws IOException {
    return ProcessTest.launchWith(
        List.of("-Xmx" + HEAP_MEGABYTES + "m", "-XX:+UseSerialGC"),
        "sort",
        data,
        "--by=id",
        "--temp-dir",
        folder,
        option);
  }
}
