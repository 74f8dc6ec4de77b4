package dev.cordwood.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.score.ScoreCommandTest;
import dev.cordwood.testkit.ChildJvm;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// What only a real process can show.
@Timeout(value = 3, unit = TimeUnit.MINUTES)
public class ProcessTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aKilledRunLeavesTheOldOutput(boolean forcibly) throws Exception {
    Path out = Files.writeString(folder.resolve("out.csv"), "old");
    Process process = start("-o", out.toString());
    try (OutputStream rows = process.getOutputStream()) {
      // Far more than the pipe and the batches in flight hold, so results have been written.
      rows.write(("unit_price,kind\n" + "1,x\n".repeat(300_000)).getBytes(UTF_8));
      rows.flush();
      assertThat(folder.toFile().list()).hasSize(3);
      // The handle only signals, whereas the process would also close the pipe and so end the
      // input.
      assertThat(forcibly ? process.toHandle().destroyForcibly() : process.toHandle().destroy())
          .isTrue();
      assertThat(process.waitFor()).isNotZero();
    }
    assertThat(out).hasContent("old");
    assertThat(folder.toFile().list()).hasSize(forcibly ? 3 : 2);
  }

  @Test
  void aClosedPipeEndsQuietly() throws Exception {
    Process process = start();
    process.getInputStream().close();
    try (OutputStream rows = process.getOutputStream()) {
      rows.write("unit_price,kind\n1,x\n".getBytes(UTF_8));
    }
    assertThat(process.getErrorStream()).isEmpty();
    assertThat(process.waitFor()).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "score MODEL - -o ROWS < ROWS",
        "sort - --by 1 -o ROWS < ROWS",
        "score MODEL ROWS >> ROWS"
      })
  void aFileThatTheShellTiedToAStreamIsNotOverwritten(String call) throws Exception {
    Path model = Files.writeString(folder.resolve("model.txt"), ScoreCommandTest.MODEL);
    Path rows = Files.writeString(folder.resolve("rows.csv"), "unit_price,kind\n1,x\n");
    Object[] args =
        Arrays.stream(call.replaceAll(" [<>].*", "").split(" "))
            .map(word -> word.equals("MODEL") ? model : word.equals("ROWS") ? rows : word)
            .toArray();
    ProcessBuilder shell = commandWith(List.of(), args);
    Process process =
        (call.contains("<")
                ? shell.redirectInput(rows.toFile())
                : shell.redirectOutput(ProcessBuilder.Redirect.appendTo(rows.toFile())))
            .start();
    assertThat(process.getErrorStream())
        .asString(UTF_8)
        .contains("would replace the input " + rows);
    assertThat(process.waitFor()).isEqualTo(2);
    assertThat(rows).hasContent("unit_price,kind\n1,x\n");
  }

  private Process start(String... options) throws IOException {
    Path model = Files.writeString(folder.resolve("model.txt"), ScoreCommandTest.MODEL);
    return launch(
        Stream.concat(Stream.of("score", "--threads=2", model, "-"), Arrays.stream(options))
            .toArray());
  }

  public static Process launch(Object... args) throws IOException {
    return launchWith(List.of(), args);
  }

  public static Process launchWith(List<String> jvmOptions, Object... args) throws IOException {
    return commandWith(jvmOptions, args).start();
  }

  static ProcessBuilder commandWith(List<String> jvmOptions, Object... args) {
    List<String> options = new ArrayList<>(jvmOptions);
    options.add("--add-exports=java.base/jdk.internal.module=ALL-UNNAMED");
    return ChildJvm.of(options, Main.class, args);
  }
}
