package dev.cordwood.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.cli.common.Streams;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Row;
import dev.cordwood.engine.Scorer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/// Cordwood's side of `bin/check-differential`, which does all its runs in this one JVM.
///
/// A line of the manifest has a file for the results, and then either the command's arguments or
/// `row MODEL TYPED_ROWS OUTPUT [OPTION...]` for the Java API. Fields are percent-encoded and
/// separated by tabs. The script compiles this class alone, so it uses no test library.
final class DifferentialDriver {
  private DifferentialDriver() {}

  public static void main(String[] args) throws IOException {
    VectorModule.startLoading();
    VectorModule.await();
    System.setProperty("java.util.logging.config.class", WarningsOnly.class.getName());
    for (List<String> line : fields(Path.of(args[0]))) {
      Path result = Path.of(line.getFirst());
      List<String> words = line.subList(1, line.size());
      try {
        if (words.getFirst().equals("row")) {
          Files.write(result, scoreRows(words));
        } else {
          runCommand(words, result);
        }
      } catch (RuntimeException failure) {
        Path report = Path.of(line.getFirst().replaceFirst("csv$", "failure"));
        Files.writeString(report, failure.toString());
      }
    }
  }

  private static void runCommand(List<String> words, Path result) throws IOException {
    StringWriter messages = new StringWriter();
    try (OutputStream out = Files.newOutputStream(result)) {
      Streams streams =
          new Streams(InputStream.nullInputStream(), out, new PrintWriter(messages), false, false);
      int exitCode = Main.run(streams, words.toArray(String[]::new));
      if (exitCode != 0) {
        throw new IllegalStateException("exit " + exitCode + ": " + messages);
      }
    }
  }

  /// The lines of a CSV file, with a header as the command's has.
  private static List<String> scoreRows(List<String> words) throws IOException {
    List<List<String>> table = fields(Path.of(words.get(2)));
    Output output = Output.valueOf(words.get(3).toUpperCase(Locale.ROOT));
    List<String> lines = new ArrayList<>(List.of(words.get(3)));
    try (Forest loaded = Forest.load(Path.of(words.get(1)));
        Forest forest = amended(loaded, words.subList(4, words.size()));
        Scorer scorer = Scorer.builder(forest).output(output).build()) {
      Row row = forest.newRow();
      float[] results = new float[scorer.outputWidth()];
      for (List<String> cells : table.subList(1, table.size())) {
        scorer.predict(fill(row.clear(), table.getFirst(), cells), results);
        lines.add(
            IntStream.range(0, results.length)
                .mapToObj(i -> Float.toString(results[i]))
                .collect(Collectors.joining(",")));
      }
    }
    return lines;
  }

  private static Forest amended(Forest loaded, List<String> options) {
    Forest forest = loaded;
    for (String option : options) {
      String[] parts = option.split("=", 2);
      forest =
          switch (parts[0]) {
            case "--missing" -> forest.withMissingValue(Double.parseDouble(parts[1]));
            case "--labelled" -> forest.withLabelledColumns(List.of(parts[1].split(",", -1)));
            default -> throw new IllegalArgumentException(option);
          };
    }
    return forest;
  }

  private static Row fill(Row row, List<String> names, List<String> cells) {
    DoubleStream.Builder offsets = DoubleStream.builder();
    for (int i = 0; i < cells.size(); i++) {
      String name = names.get(i);
      String[] typeAndText = cells.get(i).split(":", 2);
      String text = typeAndText[1];
      switch (typeAndText[0]) {
        case "String" -> row.set(name, text);
        case "double" -> row.set(name, Double.parseDouble(text));
        case "float" -> row.set(name, Float.parseFloat(text));
        case "long" -> row.set(name, Long.parseLong(text));
        case "boolean" -> row.set(name, Boolean.parseBoolean(text));
        case "offset" -> offsets.add(Double.parseDouble(text));
        case "missing" -> {}
        default -> throw new IllegalArgumentException(cells.get(i));
      }
    }
    double[] margins = offsets.build().toArray();
    return margins.length == 0 ? row : row.offset(margins);
  }

  private static List<List<String>> fields(Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .map(
            line ->
                Arrays.stream(line.split("\t", -1))
                    .map(field -> URLDecoder.decode(field, UTF_8))
                    .toList())
        .toList();
  }
}
