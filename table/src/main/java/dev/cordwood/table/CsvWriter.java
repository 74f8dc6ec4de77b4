package dev.cordwood.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.table.cells.CsvText;
import dev.cordwood.table.write.CellRows;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// Writes CSV.
final class CsvWriter extends LineWriter {
  private final int textCount;
  private final int width;

  CsvWriter(OutputStream out, List<String> textNames, List<String> numberNames) throws IOException {
    super(out);
    this.textCount = textNames.size();
    this.width = numberNames.size();
    String header =
        Stream.concat(textNames.stream(), numberNames.stream())
            .map(CsvText::of)
            .collect(Collectors.joining(",", "", "\n"));
    out.write(header.getBytes(UTF_8));
  }

  @Override
  void appendRow(int row, CellRows cells, float[] numbers, StringBuilder csv) {
    int start = csv.length();
    for (int column = 0; column < textCount; column++) {
      csv.append(column == 0 ? "" : ",").append(CsvText.of(cells.at(row, column)));
    }
    for (int column = 0; column < width; column++) {
      appendNumber(numbers[row * width + column], csv.append(column + textCount == 0 ? "" : ","));
    }
    // A blank line would be no row.
    csv.append(csv.length() == start ? "\"\"" : "");
  }
}
