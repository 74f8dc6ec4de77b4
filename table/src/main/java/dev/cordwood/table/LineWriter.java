package dev.cordwood.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.table.write.CellRows;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/// Writes each row as a line of UTF-8 text.
abstract sealed class LineWriter extends TableWriter permits CsvWriter, JsonLinesWriter {
  private static final float LARGEST_EXACT_WHOLE = 1 << 24;

  private final OutputStream out;

  LineWriter(OutputStream out) {
    this.out = out;
  }

  /// The fewest digits that read back as the same float32.
  static void appendNumber(float value, StringBuilder line) {
    if ((int) value == value && Math.abs(value) <= LARGEST_EXACT_WHOLE) {
      line.append((int) value);
    } else {
      line.append(value);
    }
  }

  abstract void appendRow(int row, CellRows cells, float[] numbers, StringBuilder text);

  @Override
  final Part encodeCells(int rowCount, CellRows cells, float[] numbers) {
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < rowCount; row++) {
      appendRow(row, cells, numbers, text);
      text.append('\n');
    }
    return new Part(text.toString().getBytes(UTF_8), List.of(), rowCount);
  }

  @Override
  public final void write(Part part) throws IOException {
    out.write(part.text);
  }

  @Override
  public final void finish() throws IOException {
    out.flush();
  }
}
