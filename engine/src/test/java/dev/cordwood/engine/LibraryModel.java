package dev.cordwood.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/// A model file among the test resources, beside a table of rows and its library's answers.
/// `differential/fixtures` made them.
///
/// @param name such as `catboost/symmetric.cbm`
record LibraryModel(String name) {
  private static final double TOLERANCE = 1e-5;

  byte[] bytes() {
    try (InputStream in = LibraryModel.class.getResourceAsStream("/models/" + name)) {
      return requireNonNull(in, name).readAllBytes();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  String text() {
    return new String(bytes(), UTF_8);
  }

  Forest load() {
    return Forest.load(bytes());
  }

  /// Checks every output that the table has, on the model and on its `.cord` file.
  void assertGivesTheLibrarysAnswers() {
    assertGivesTheLibrarysAnswers(UnaryOperator.identity());
  }

  /// For a model whose file lacks something.
  void assertGivesTheLibrarysAnswers(UnaryOperator<Forest> amendment) {
    ByteArrayOutputStream cord = new ByteArrayOutputStream();
    try (Forest forest = amendment.apply(load())) {
      assertAnswers(forest);
      forest.save(cord);
    }
    try (Forest packed = Forest.load(cord.toByteArray())) {
      assertAnswers(packed);
    }
  }

  private void assertAnswers(Forest forest) {
    String table = new LibraryModel(name.replaceFirst("\\.\\w+$", ".csv")).text();
    List<String[]> lines = table.lines().map(line -> line.split(",")).toList();
    String[] header = lines.getFirst();
    List<String[]> rows = lines.subList(1, lines.size());
    double[] values =
        rows.stream().map(row -> values(forest, row)).flatMapToDouble(Arrays::stream).toArray();
    int checked = forest.featureCount();
    for (Output output : Output.values()) {
      String prefix = output.name().toLowerCase(Locale.ROOT) + ":";
      int[] columns =
          IntStream.range(0, header.length).filter(i -> header[i].startsWith(prefix)).toArray();
      if (columns.length > 0) {
        double[] expected =
            rows.stream()
                .flatMapToDouble(
                    row -> Arrays.stream(columns).mapToDouble(i -> Double.parseDouble(row[i])))
                .toArray();
        assertThat(Scoring.score(forest, output, values))
            .as("%s of %s", output, name)
            .containsExactly(expected, within(TOLERANCE));
        checked += columns.length;
      }
    }
    assertThat(checked).isEqualTo(header.length).isGreaterThan(forest.featureCount());
  }

  private static double[] values(Forest forest, String[] cells) {
    return IntStream.range(0, forest.featureCount())
        .mapToDouble(
            i ->
                forest.takesLabels(i)
                    ? forest.categoryCode(i, cells[i])
                    : Double.parseDouble(cells[i]))
        .toArray();
  }
}
