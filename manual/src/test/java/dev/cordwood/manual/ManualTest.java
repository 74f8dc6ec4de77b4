package dev.cordwood.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.testkit.Depth;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ManualTest {
  @TempDir Path folder;

  static List<Example> examples() throws IOException {
    List<Example> examples = new ArrayList<>();
    for (Path page : Pages.all()) {
      String text = Files.readString(page);
      List<Example> found = Example.allIn(Pages.CHECKOUT.relativize(page).toString(), text);
      assertThat(found)
          .as("the blocks of %s", page)
          .hasSize(text.split("```java\\b", -1).length - 1);
      examples.addAll(found);
    }
    return examples.subList(0, Depth.cases(examples.size()));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void anExampleCompilesAndRuns(Example example) throws Exception {
    Path copies = Files.createDirectory(folder.resolve("examples"));
    for (Path file : filesIn("examples")) {
      Files.copy(file, copies.resolve(file.getFileName()));
    }
    ExampleRunner.run(example, folder);
  }

  @ParameterizedTest
  @CsvSource({
    "Forest.lode();, compiles",
    "Forest.load(new byte[0]);, runs",
    "System.out.println(1);, prints"
  })
  void aWrongExampleFails(String code, String step) {
    String page = "Text\n```java\n%s\n```\n\n```text output\n2\n```\n".formatted(code);
    Example example = Example.allIn("page.md", page).getFirst();
    assertThatThrownBy(() -> ExampleRunner.run(example, folder))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("page.md:2 " + step);
  }

  private static List<Path> filesIn(String name) throws IOException {
    try (Stream<Path> files = Files.list(Pages.CHECKOUT.resolve(name))) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }
}
