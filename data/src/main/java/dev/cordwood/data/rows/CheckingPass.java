package dev.cordwood.data.rows;

import dev.cordwood.data.InputException;
import dev.cordwood.engine.labels.LabelBytes;
import dev.cordwood.engine.labels.StoredLabels;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// One pass over a table's rows, which checks their targets, offsets and weights, and leaves out
/// the rows that it may.
final class CheckingPass {
  /// What a field of classes gives for a label that is none of them.
  static final double UNKNOWN_CLASS = -1;

  private final String tableName;
  private final TargetColumns columns;
  private final List<String> classes;
  private final @Nullable StoredLabels numberedClasses;
  private final IncompleteRows incomplete;
  private final LabelBytes scratch = new LabelBytes();
  private final Map<String, Integer> groupIds = new HashMap<>();
  private final Map<String, Integer> eraIds = new HashMap<>();
  private final BitSet skipped = new BitSet();
  private long rowsDone;
  private long emptyRows;
  private long incompleteRows;

  /// With `classesAreNumbers`, the target's cells are the classes themselves, not their codes.
  CheckingPass(
      String tableName,
      TargetColumns columns,
      List<String> classes,
      boolean classesAreNumbers,
      IncompleteRows incomplete) {
    this.tableName = tableName;
    this.columns = columns;
    this.classes = classes;
    this.numberedClasses =
        classesAreNumbers && !classes.isEmpty() ? StoredLabels.of(classes) : null;
    this.incomplete = incomplete;
  }

  void take(RowReader.Rows rows, Consumer<LabelledTable.Batch> sink) {
    int[] kept = kept(rows);
    int count = kept.length;
    int targetCount = columns.targets().size();
    int offsetCount = columns.offsets().size();
    int width = rows.numberCount();
    double[] numbers = rows.numbers();
    float[] targets = new float[count * targetCount];
    float[] offsets = new float[count * offsetCount];
    float[] weights = new float[columns.weight() < 0 ? 0 : count];
    for (int i = 0; i < count; i++) {
      int row = kept[i];
      for (int target = 0; target < targetCount; target++) {
        targets[i * targetCount + target] = target(numbers[row * width + target], row);
      }
      for (int offset = 0; offset < offsetCount; offset++) {
        offsets[i * offsetCount + offset] =
            offset(numbers[row * width + targetCount + offset], row);
      }
      if (weights.length > 0) {
        weights[i] = weight(numbers[(row + 1) * width - 1], row);
      }
    }
    int[] groups = columns.group() < 0 ? new int[0] : ids(rows, kept, 0, groupIds);
    int[] eras =
        columns.era() < 0 ? new int[0] : ids(rows, kept, columns.group() < 0 ? 0 : 1, eraIds);
    if (count > 0) {
      FeatureRows features =
          count == rows.rowCount() ? rows.features() : rows.features().only(kept);
      sink.accept(new LabelledTable.Batch(features, targets, weights, groups, eras, offsets));
    }
    rowsDone += rows.rowCount();
  }

  /// Ends the pass, with warnings of the rows that it left out.
  List<String> finish() {
    if (keptCount() == 0) {
      throw new InputException(
          tableName + (incompleteRows > 0 ? " has no complete rows" : " has no rows"));
    }
    List<String> warnings = new ArrayList<>();
    if (emptyRows > 0) {
      warnings.add(tableName + ": left out the rows that have no value at all (" + emptyRows + ")");
    }
    if (incompleteRows > 0) {
      warnings.add(
          tableName
              + ": left out the rows that lack a target, weight or offset ("
              + incompleteRows
              + ")");
    }
    return warnings;
  }

  long keptCount() {
    return rowsDone - emptyRows - incompleteRows;
  }

  /// The place of each row that was kept among all rows.
  int[] keptRows() {
    int[] rows = new int[Math.toIntExact(keptCount())];
    for (int i = 0, row = -1; i < rows.length; i++) {
      row = skipped.nextClearBit(row + 1);
      rows[i] = row;
    }
    return rows;
  }

  private int[] kept(RowReader.Rows rows) {
    int width = rows.numberCount();
    int[] kept = new int[rows.rowCount()];
    int count = 0;
    for (int row = 0; row < kept.length; row++) {
      int gaps = 0;
      for (int at = row * width; at < (row + 1) * width; at++) {
        gaps += Double.isNaN(rows.numbers()[at]) ? 1 : 0;
      }
      // Spreadsheets leave rows of bare separators at the end of a table.
      if (gaps == width && rows.features().isEmpty(row)) {
        emptyRows++;
        skip(row);
      } else if (gaps > 0 && incomplete == IncompleteRows.SKIP) {
        incompleteRows++;
        skip(row);
      } else {
        kept[count++] = row;
      }
    }
    return Arrays.copyOf(kept, count);
  }

  /// A table that is only measured may have more rows than can be numbered.
  private void skip(int row) {
    if (rowsDone + row < Integer.MAX_VALUE) {
      skipped.set((int) (rowsDone + row));
    }
  }

  private float target(double cell, int row) {
    double value =
        numberedClasses == null || Double.isNaN(cell)
            ? cell
            : numberedClasses.codeOfNumber(cell, scratch);
    if (Float.isFinite((float) value) && (classes.isEmpty() || value != UNKNOWN_CLASS)) {
      return (float) value;
    }
    String problem =
        Double.isNaN(cell)
            ? "is missing"
            : classes.isEmpty()
                ? "is too large"
                : "is none of the classes " + Refusal.quote(String.join(", ", classes));
    String remedy =
        classes.isEmpty() || numberedClasses != null || !Double.isNaN(cell)
            ? ""
            : ", or name a class such as NA with --not-missing";
    throw bad(row, "the target " + problem + "; mend or drop that row" + remedy, cell);
  }

  private float offset(double cell, int row) {
    if (!Float.isFinite((float) cell)) {
      throw bad(row, "the offset is " + spelled(cell) + ", and must be a finite number", cell);
    }
    return (float) cell;
  }

  private float weight(double cell, int row) {
    if (!(cell >= 0 && cell <= Float.MAX_VALUE)) {
      throw bad(row, "the weight is " + spelled(cell) + ", and must be a number from 0 up", cell);
    }
    return (float) cell;
  }

  private static String spelled(double cell) {
    return Double.isNaN(cell) ? "missing" : Double.toString(cell);
  }

  private static int[] ids(RowReader.Rows rows, int[] kept, int text, Map<String, Integer> known) {
    int width = rows.texts().length / rows.rowCount();
    return Arrays.stream(kept)
        .map(row -> known.computeIfAbsent(rows.texts()[row * width + text], key -> known.size()))
        .toArray();
  }

  private InputException bad(int row, String problem, double cell) {
    boolean offersSkip = Double.isNaN(cell) && incomplete == IncompleteRows.REFUSE_UNLESS_ASKED;
    return new InputException(
        tableName
            + ", data row "
            + (rowsDone + row + 1)
            + ": "
            + problem
            + (offersSkip ? "; --skip-incomplete leaves out all such rows" : ""));
  }
}
