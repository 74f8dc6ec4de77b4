package dev.cordwood.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.cells.NumberParser;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Writes CSV. Each number has the fewest digits that read back as the same float32.
final class CsvWriter extends TableWriter {
  private static final float LARGEST_EXACT_WHOLE = 1 << 24;
  private static final Pattern FORMULA =
      Pattern.compile("[\t\r]|\\s*[-+=@\uFF0D\uFF0B\uFF1D\uFF20]");
  private static final Pattern SIGNS = Pattern.compile("[-+]*+");

  /// Spreadsheets in some countries split at semicolons, and could start a formula after one.
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;\t\"\r\n]");

  CsvWriter(OutputStream out, List<String> textNames, List<String> numberNames) throws IOException {
    super(out, textNames, numberNames);
    String header =
        Stream.concat(textNames.stream(), numberNames.stream())
            .map(CsvWriter::cell)
            .collect(Collectors.joining(",", "", "\n"));
    out.write(header.getBytes(UTF_8));
  }

  @Override
  public Part encode(int rowCount, Texts texts, float[] numbers) {
    int width = numberNames.size();
    StringBuilder csv = new StringBuilder();
    for (int row = 0; row < rowCount; row++) {
      int start = csv.length();
      for (int column = 0; column < textNames.size(); column++) {
        csv.append(column == 0 ? "" : ",").append(cell(texts.at(row, column)));
      }
      for (int column = 0; column < width; column++) {
        float value = numbers[row * width + column];
        csv.append(column == 0 && textNames.isEmpty() ? "" : ",");
        if ((int) value == value && Math.abs(value) <= LARGEST_EXACT_WHOLE) {
          csv.append((int) value);
        } else {
          csv.append(value);
        }
      }
      // A blank line would be no row.
      csv.append(csv.length() == start ? "\"\"\n" : "\n");
    }
    return new Part(new byte[][] {csv.toString().getBytes(UTF_8)}, rowCount);
  }

  @Override
  public void write(Part part) throws IOException {
    out.write(part.pieces[0]);
  }

  @Override
  public void finish() throws IOException {
    out.flush();
  }

  /// A number or a marker, such as `-inf` or `-1,234.5`, is no formula, and must read back.
  private static boolean isValue(String trimmed) {
    return NumberParser.looksNumeric(trimmed)
        || NumberParser.isMissing(trimmed)
        || SIGNS.matcher(trimmed).matches();
  }

  private static String cell(@Nullable String text) {
    if (text == null) {
      return "";
    }
    boolean formula = FORMULA.matcher(text).lookingAt() && !isValue(Cells.trim(text));
    String safe = formula ? "'" + text : text;
    return safe.isEmpty() || NEEDS_QUOTES.matcher(safe).find()
        ? '"' + safe.replace("\"", "\"\"") + '"'
        : safe;
  }
}
