package dev.cordwood.table.read;

import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.cells.CellLayout;
import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.cells.Decoding;
import dev.cordwood.table.cells.MissingWords;
import dev.cordwood.table.cells.Words;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Reads the cells of one batch as labels. What a label means is the [LabelLookup]'s business; this
/// only undoes what the file did to it.
public final class LabelCells {
  private static final int MEMO_SIZE = 1024;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Memo(ColumnRead field, char[] cell, double code, boolean isUnseen) {}

  private final List<String> columnNames;
  private final MissingWords missing;
  private final ReadWarnings findings;

  /// The latest cell for each hash. Most columns repeat a few labels.
  private @Nullable Memo[] memos = {};

  LabelCells(List<String> columnNames, MissingWords missing, ReadWarnings findings) {
    this.columnNames = columnNames;
    this.missing = missing;
    this.findings = findings;
  }

  /// As [#code(String, ColumnRead, CellLayout)]. A cell that the batch has had before is neither
  /// made a string nor looked up again.
  @SuppressWarnings("ReferenceEquality") // Two fields of one column may have different rules.
  public double code(char[] chars, int start, int length, ColumnRead field, CellLayout layout) {
    memos = memos.length == 0 ? new Memo[MEMO_SIZE] : memos;
    int hash = field.column();
    for (int i = start; i < start + length; i++) {
      hash = 31 * hash + chars[i];
    }
    int place = (hash ^ (hash >>> 10)) & (MEMO_SIZE - 1);
    Memo memo = memos[place];
    if (memo == null
        || memo.field != field
        || !Arrays.equals(memo.cell, 0, memo.cell.length, chars, start, start + length)) {
      long unseenBefore = findings.unseenCount();
      double code = code(new String(chars, start, length), field, layout);
      char[] cell = Arrays.copyOfRange(chars, start, start + length);
      memos[place] = new Memo(field, cell, code, findings.unseenCount() > unseenBefore);
      return code;
    }
    if (memo.isUnseen) {
      findings.unseenAgain();
    }
    return memo.code;
  }

  /// A known label wins over the layout, and over a marker such as `NA`.
  public double code(String cell, ColumnRead field, CellLayout layout) {
    LabelLookup labels = field.labels();
    double code = labels.find(cell);
    if (!Double.isNaN(code)) {
      return code;
    }
    String label = layout.strip(cell);
    if (Decoding.isUndecoded(label)) {
      return inSomeCodePage(label, labels);
    }
    code = label.length() < cell.length() ? labels.find(label) : code;
    if (!Double.isNaN(code)) {
      return code;
    }
    if (missing.has(Cells.trim(label))) {
      return labels.ifMissing(label);
    }
    code = labels.otherwise(label);
    if (labels.isUnseen(label)) {
      findings.unseenLabel(label, Words.column(columnNames, field.column()), Double.isNaN(code));
    }
    return code;
  }

  private static double inSomeCodePage(String label, LabelLookup labels) {
    double[] codes =
        Decoding.readings(label).stream()
            .mapToDouble(labels::find)
            .filter(code -> !Double.isNaN(code))
            .distinct()
            .toArray();
    if (codes.length != 1) {
      throw new BadCell(label, Decoding.NOT_UTF_8);
    }
    return codes[0];
  }
}
