package dev.cordwood.engine;

import static dev.cordwood.engine.OnnxFile.FLOAT;
import static dev.cordwood.engine.OnnxFile.STRING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// A graph that would be huge to evaluate is refused before it fills a small heap.
class OnnxLimitsTest {
  @TempDir Path folder;

  private final Map<Path, String> expected = new HashMap<>();

  @Test
  void eachLimitIsNamed() throws Exception {
    expect("cells in one tensor", matrix(1).constant("s", 1, 60_000_000).node("z = Expand x s"));
    expect("axes in one tensor", matrix(1).constant("s", new long[9]).node("z = Reshape x s"));
    expect("named or text columns", matrix(1).input("t", STRING, 50_000_000).node("z = Abs x"));
    expect("operations in its steps", matrix(900_000).node("z = Abs x"));
    expect("operands to evaluate", matrix(5000).constant("k", 1).node("z i = TopK x k"));
    expect("operators", chain(matrix(1), "x", 100_000, "%2$s = Identity %1$s"));
    expect("inputs and outputs", matrix(1).node("z = Sum" + " x".repeat(600_000)));
    expect("cells in its tensors", chain(matrix(1000), "x", 3001, "%2$s = Concat %1$s"));
    expect(
        "cells along one axis",
        chain(matrix(1000), "x", 1, "%2$s = Concat" + " %1$s".repeat(1001)));

    // Each choice doubles the work of encoding the last.
    OnnxFile choices = matrix(1).input("t", STRING, 1).node("c = IsNaN x");
    expect("nested choices", chain(choices, "t", 201, "%2$s = Where c %1$s %1$s"));

    String output =
        ChildJvm.run(
            List.of("-Xmx256m", "-XX:+ExitOnOutOfMemoryError"), LimitsTest.Program.class, folder);
    assertThat(output.lines()).hasSize(expected.size());
    expected.forEach(
        (file, words) ->
            assertThat(output.lines().filter(line -> line.startsWith(file + ":")))
                .as(output)
                .singleElement()
                .asString()
                .contains(words, "the limit is"));
  }

  private static OnnxFile matrix(int width) {
    return new OnnxFile().input("x", FLOAT, width);
  }

  /// Repeats a statement, each time on the last one's result, and ends in `z`.
  private static OnnxFile chain(OnnxFile file, String first, int length, String statement) {
    for (int i = 0; i < length; i++) {
      file.node(
          statement.formatted(i == 0 ? first : "v" + i, i + 1 == length ? "z" : "v" + (i + 1)));
    }
    return file;
  }

  private void expect(String words, OnnxFile file) throws IOException {
    byte[] bytes = file.stump("y", "z", 0).output("y", FLOAT).bytes();
    expected.put(Files.write(folder.resolve(expected.size() + ".onnx"), bytes), words);
  }
}
