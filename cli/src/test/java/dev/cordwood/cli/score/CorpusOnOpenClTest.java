package dev.cordwood.cli.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cordwood.cli.Run;
import dev.cordwood.device.Device;
import dev.cordwood.testkit.SharedFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/// The corpus's own script holds the CPU's answers to the libraries'. A device must print the same.
class CorpusOnOpenClTest {
  private static Path corpus;

  @BeforeAll
  static void needsTheCorpusAndADevice() {
    corpus = SharedFolder.resolve("corpus");
    assumeTrue(Device.OPENCL.status().usable(), () -> Device.OPENCL.status().description());
  }

  static Stream<List<String>> calls() throws IOException {
    List<String> lines = Files.readAllLines(corpus.resolve("cases.tsv"));
    List<String> header = List.of(lines.getFirst().split("\t", -1));
    return lines.stream()
        .skip(1)
        .map(
            line -> {
              String[] cells = line.split("\t", -1);
              Path folder = corpus.resolve(cells[header.indexOf("case")]);
              List<String> call = new ArrayList<>(List.of("score"));
              call.add(folder.resolve(cells[header.indexOf("model")]).toString());
              call.add(folder.resolve(cells[header.indexOf("input")]).toString());
              call.addAll(List.of(cells[header.indexOf("options")].split(" ", -1)));
              return call;
            });
  }

  @ParameterizedTest
  @MethodSource("calls")
  void printsWhatTheCpuPrints(List<String> call) {
    assertThat(answers(call, "opencl")).isEqualTo(answers(call, "cpu")).hasSizeGreaterThan(1);
  }

  private static List<String> answers(List<String> call, String device) {
    Run run = Run.of(Stream.concat(call.stream(), Stream.of("--device", device)).toArray());
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run.out().lines().toList();
  }
}
