package dev.cordwood.table.read;

import dev.cordwood.table.cells.CellFormat;
import dev.cordwood.table.cells.NumberForm;
import dev.cordwood.table.cells.Words;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/// What a read noticed that is worth a warning but not an error.
public final class ReadWarnings {
  private static final int MAX_EXAMPLES = 3;

  private final Set<String> unseenExamples = new LinkedHashSet<>();
  private final Set<String> remarks = new LinkedHashSet<>();
  public final FormattedColumns formatted = new FormattedColumns();
  private final List<CellFormat> metFormats = new ArrayList<>();
  private String remarkOnLine = "";
  private long unseenLabels;
  private boolean unseenAreMissing;
  private long emptyRows;
  private long blankLines;

  void unseenLabel(String label, String column, boolean isMissing) {
    unseenAreMissing |= isMissing;
    unseenLabels++;
    if (unseenExamples.size() < MAX_EXAMPLES) {
      unseenExamples.add(Words.quote(label) + " in " + column);
    }
  }

  /// The cells with an unseen label so far.
  public long unseenCount() {
    return unseenLabels;
  }

  /// Counts a cell whose label has been reported before.
  public void unseenAgain() {
    unseenLabels++;
  }

  /// Notes that a cell, such as `example`, became a number by a convention. That needs no warning
  /// in a field that expects it.
  public void readAs(ColumnRead field, List<String> columnNames, NumberForm form, String example) {
    if (field.format() == null) {
      formatted.add(field.column(), columnNames, form, example);
    } else if (!hasMet(field.format())) {
      metFormats.add(field.format());
    }
  }

  /// Whether the one field that has this format has had a cell that is written so.
  @SuppressWarnings("ReferenceEquality")
  boolean hasMet(CellFormat format) {
    for (CellFormat met : metFormats) {
      if (met == format) {
        return true;
      }
    }
    return false;
  }

  /// Only the first few are kept.
  public void remark(String warning) {
    if (remarks.size() < MAX_EXAMPLES) {
      remarks.add(warning);
    }
  }

  /// A remark that has a line's number, which in a table of many files needs [#placeIn].
  public void remarkOnLine(String warning) {
    remarkOnLine = warning;
    remark(warning);
  }

  public void placeIn(String part) {
    if (remarks.remove(remarkOnLine)) {
      remark("in " + part + ", " + remarkOnLine);
    }
  }

  public void emptyRow() {
    emptyRows++;
  }

  /// In a table of one column, a blank line may be meant as a missing value.
  public void doubtfulBlankLine() {
    blankLines++;
  }

  public void add(ReadWarnings later) {
    unseenAreMissing |= later.unseenAreMissing;
    formatted.addAll(later.formatted);
    later.remarks.forEach(this::remark);
    blankLines += later.blankLines;
    unseenLabels += later.unseenLabels;
    emptyRows += later.emptyRows;
    for (String example : later.unseenExamples) {
      if (unseenExamples.size() < MAX_EXAMPLES) {
        unseenExamples.add(example);
      }
    }
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(remarks);
    warnings.addAll(formatted.warnings());
    if (unseenLabels > 0) {
      warnings.add(
          Words.count(unseenLabels, "cell")
              + " with an unseen category label "
              + (unseenAreMissing
                  ? "counted as missing"
                  : "scored as the source library scores one")
              + " ("
              + String.join("; ", unseenExamples)
              + ")");
    }
    if (emptyRows > 0) {
      warnings.add(Words.count(emptyRows, "row") + " of empty cells counted as all missing");
    }
    if (blankLines > 0) {
      warnings.add(Words.count(blankLines, "blank line") + " skipped; write a missing value as NA");
    }
    return warnings;
  }
}
