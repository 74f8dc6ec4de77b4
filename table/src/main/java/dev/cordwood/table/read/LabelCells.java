package dev.cordwood.table.read;

import dev.cordwood.table.LabelLookup;
import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.cells.CellLayout;
import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.cells.Decoding;
import dev.cordwood.table.cells.MissingWords;
import dev.cordwood.table.cells.Words;
import java.util.List;

/// Reads the cells of one batch as labels. What a label means is the [LabelLookup]'s business; this
/// only undoes what the file did to it.
public record LabelCells(List<String> columnNames, MissingWords missing, Findings findings) {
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
      return labels.ofMissing(label);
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
