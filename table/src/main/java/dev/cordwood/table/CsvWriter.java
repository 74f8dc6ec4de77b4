package dev.cordwood.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.write.CellRows;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Writes CSV.
final class CsvWriter extends LineWriter {
  private static final Pattern FORMULA =
      Pattern.compile("[\t\r]|\\s*[-+=@\uFF0D\uFF0B\uFF1D\uFF20]");
  private static final Pattern SIGNS = Pattern.compile("[-+]*+");

  /// Spreadsheets in some countries split at semicolons, and could start a formula after one.
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;\t\"\r\n]");

  private final int textCount;
  private final int width;

  CsvWriter(OutputStream out, List<String> textNames, List<String> numberNames) throws IOException {
    super(out);
    this.textCount = textNames.size();
    this.width = numberNames.size();
    String header =
        Stream.concat(textNames.stream(), numberNames.stream())
            .map(CsvWriter::cell)
            .collect(Collectors.joining(",", "", "\n"));
    out.write(header.getBytes(UTF_8));
  }

  @Override
  void appendRow(int row, CellRows cells, float[] numbers, StringBuilder csv) {
    int start = csv.length();
    for (int column = 0; column < textCount; column++) {
      csv.append(column == 0 ? "" : ",").append(cell(cells.text(row, column)));
    }
    for (int column = 0; column < width; column++) {
      appendNumber(numbers[row * width + column], csv.append(column + textCount == 0 ? "" : ","));
    }
    // A blank line would be no row.
    csv.append(csv.length() == start ? "\"\"" : "");
  }

  /// A number or a marker, such as `-inf` or `-1,234.5`, is no formula, and must read back.
  private static boolean isValue(String trimmed) {
    return NumberParser.looksNumeric(trimmed)
        || NumberParser.isMissing(trimmed)
        || SIGNS.matcher(trimmed).matches();
  }

  /// Most ids and labels are, and are spared the patterns.
  private static boolean isPlain(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (i == 0 ? !Character.isLetterOrDigit(c) : c < ' ' || c == ',' || c == ';' || c == '"') {
        return false;
      }
    }
    return !text.isEmpty();
  }

  private static String cell(@Nullable String text) {
    if (text == null) {
      return "";
    }
    if (isPlain(text)) {
      return text;
    }
    boolean formula = FORMULA.matcher(text).lookingAt() && !isValue(Cells.trim(text));
    String safe = formula ? "'" + text : text;
    return safe.isEmpty() || NEEDS_QUOTES.matcher(safe).find()
        ? '"' + safe.replace("\"", "\"\"") + '"'
        : safe;
  }
}
