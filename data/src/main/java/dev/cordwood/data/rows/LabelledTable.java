package dev.cordwood.data.rows;

import dev.cordwood.data.InputException;
import dev.cordwood.data.columns.SchemaFeatures;
import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.labels.StoredLabels;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.data.Labels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/// Reads a table as batches of features with their targets.
public final class LabelledTable {
  private static final int MAX_BATCH_ROWS = 8192;
  private static final int MAX_BATCH_CELLS = 1 << 18;
  private static final int MAX_CELLS = Integer.MAX_VALUE - 16;

  /// Row-major features, and the rest of some rows. Arrays for columns that were not named are
  /// empty.
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Batch(
      double[] values,
      int width,
      float[] targets,
      float[] weights,
      int[] groups,
      int[] eras,
      float[] offsets) {
    /// One batch of all rows, of which there must be some.
    public static Batch join(List<Batch> batches, String tableName) {
      if (batches.stream().mapToLong(batch -> batch.values.length).sum() > MAX_CELLS) {
        throw new InputException(
            tableName + " has too many cells to hold; use fewer rows or columns");
      }
      return new Batch(
          batches.stream().flatMapToDouble(batch -> Arrays.stream(batch.values)).toArray(),
          batches.getFirst().width,
          Labels.joinFloats(batches.stream().map(Batch::targets).toList()),
          Labels.joinFloats(batches.stream().map(Batch::weights).toList()),
          batches.stream().flatMapToInt(batch -> Arrays.stream(batch.groups)).toArray(),
          batches.stream().flatMapToInt(batch -> Arrays.stream(batch.eras)).toArray(),
          Labels.joinFloats(batches.stream().map(Batch::offsets).toList()));
    }

    public int rowCount() {
      return values.length / width;
    }

    /// The batch of some of its rows.
    public Batch only(int[] rows) {
      return new Batch(
          Arrays.stream(rows)
              .boxed()
              .flatMapToDouble(row -> Arrays.stream(values, row * width, (row + 1) * width))
              .toArray(),
          width,
          rowsOf(targets, targets.length / rowCount(), rows),
          rowsOf(weights, weights.length / rowCount(), rows),
          groups.length == 0 ? groups : Arrays.stream(rows).map(row -> groups[row]).toArray(),
          eras.length == 0 ? eras : Arrays.stream(rows).map(row -> eras[row]).toArray(),
          rowsOf(offsets, offsets.length / rowCount(), rows));
    }

    /// Some rows of a row-major array.
    public static float[] rowsOf(float[] all, int width, int[] rows) {
      float[] chosen = new float[rows.length * width];
      for (int i = 0; i < rows.length; i++) {
        System.arraycopy(all, rows[i] * width, chosen, i * width, width);
      }
      return chosen;
    }

    public Dataset dataset() {
      Dataset rows = Dataset.of(values, width, targets);
      rows = weights.length == 0 ? rows : rows.withWeights(weights);
      rows = offsets.length == 0 ? rows : rows.withOffsets(offsets);
      rows = groups.length == 0 ? rows : rows.withGroups(groups);
      return eras.length == 0 ? rows : rows.withEras(eras);
    }
  }

  private final RereadableTable data;

  private final List<Field> features;
  private final TargetColumns columns;
  private final List<String> classes;
  private final StoredLabels classCodes;
  private final int threads;

  /// With `classes`, the one target column holds their names.
  public LabelledTable(
      RereadableTable data,
      List<Field> features,
      TargetColumns columns,
      List<String> classes,
      int threads) {
    this.data = data;
    this.features = features;
    this.columns = columns;
    this.classes = classes;
    this.classCodes = StoredLabels.of(classes);
    this.threads = threads;
  }

  /// Passes on the batches in order, and returns the reader's warnings.
  public List<String> read(Consumer<Batch> sink) {
    List<Field> fields = new ArrayList<>(features);
    columns
        .targets()
        .forEach(
            column ->
                fields.add(
                    classesAreNumbers()
                        ? Field.number(column)
                        : SchemaFeatures.labelField(column, classes)));
    columns.offsets().forEach(column -> fields.add(Field.number(column)));
    IntStream.of(columns.weight())
        .filter(column -> column >= 0)
        .mapToObj(Field::number)
        .forEach(fields::add);
    int numberCount = fields.size();
    IntStream.of(columns.group(), columns.era())
        .filter(column -> column >= 0)
        .mapToObj(Field::text)
        .forEach(fields::add);
    Pass pass = new Pass(numberCount);
    try (Table table = data.open()) {
      table.read(
          fields,
          Math.clamp(MAX_BATCH_CELLS / fields.size(), 1, MAX_BATCH_ROWS),
          threads,
          batch -> batch,
          batch -> pass.take(batch, sink));
      if (pass.rowsDone == pass.skipped) {
        throw new InputException(data.name + " has no rows");
      }
      List<String> warnings = new ArrayList<>(table.warnings());
      if (pass.skipped > 0) {
        warnings.add(
            data.name + ": left out the rows that have no value at all (" + pass.skipped + ")");
      }
      return warnings;
    }
  }

  /// Numbers are parsed as such, so that `1,0` and `TRUE` both find the class `1`.
  private boolean classesAreNumbers() {
    return classes.stream().allMatch(name -> name.matches("-?(0|[1-9]\\d*)(\\.\\d+)?"));
  }

  private final class Pass {
    private final int numberCount;
    private final boolean numberedClasses = !classes.isEmpty() && classesAreNumbers();
    private final Map<String, Integer> groupIds = new HashMap<>();
    private final Map<String, Integer> eraIds = new HashMap<>();
    private long rowsDone;
    private long skipped;

    Pass(int numberCount) {
      this.numberCount = numberCount;
    }

    void take(RowBatch batch, Consumer<Batch> sink) {
      // Spreadsheets leave rows of bare separators at the end of a table.
      int[] filled =
          IntStream.range(0, batch.rowCount()).filter(row -> !isEmpty(batch, row)).toArray();
      int count = filled.length;
      int width = features.size();
      int targetCount = columns.targets().size();
      double[] values = new double[count * width];
      float[] targets = new float[count * targetCount];
      int offsetCount = columns.offsets().size();
      float[] offsets = new float[count * offsetCount];
      float[] weights = new float[columns.weight() < 0 ? 0 : count];
      for (int row = 0; row < count; row++) {
        int start = filled[row] * numberCount;
        System.arraycopy(batch.values(), start, values, row * width, width);
        for (int i = 0; i < targetCount; i++) {
          targets[row * targetCount + i] = target(batch.values()[start + width + i], filled[row]);
        }
        for (int i = 0; i < offsetCount; i++) {
          offsets[row * offsetCount + i] =
              offset(batch.values()[start + width + targetCount + i], filled[row]);
        }
        if (weights.length > 0) {
          weights[row] = weight(batch.values()[start + numberCount - 1], filled[row]);
        }
      }
      int[] groups = columns.group() < 0 ? new int[0] : ids(batch, filled, 0, groupIds);
      int[] eras =
          columns.era() < 0 ? new int[0] : ids(batch, filled, columns.group() < 0 ? 0 : 1, eraIds);
      if (count > 0) {
        sink.accept(new Batch(values, width, targets, weights, groups, eras, offsets));
      }
      rowsDone += batch.rowCount();
      skipped += batch.rowCount() - count;
    }

    private boolean isEmpty(RowBatch batch, int row) {
      for (int at = row * numberCount; at < (row + 1) * numberCount; at++) {
        if (!Double.isNaN(batch.values()[at])) {
          return false;
        }
      }
      return true;
    }

    private float target(double cell, int row) {
      double value = numberedClasses ? classCodes.indexOf(Spellings.of(cell)) : cell;
      if (!Float.isFinite((float) value) || (numberedClasses && value < 0)) {
        String problem =
            !classes.isEmpty()
                ? "is missing, or none of the classes " + Refusal.quote(String.join(", ", classes))
                : Double.isNaN(cell) ? "is missing" : "is too large";
        String remedy =
            classesAreNumbers() ? "" : ", or name a class such as NA with --not-missing";
        throw bad(row, "the target " + problem + "; mend or drop that row" + remedy);
      }
      return (float) value;
    }

    private float offset(double cell, int row) {
      if (!Float.isFinite((float) cell)) {
        throw bad(
            row,
            "the offset is "
                + (Double.isNaN(cell) ? "missing" : cell)
                + ", and must be a finite number");
      }
      return (float) cell;
    }

    private float weight(double cell, int row) {
      if (!(cell >= 0 && cell <= Float.MAX_VALUE)) {
        throw bad(
            row,
            "the weight is "
                + (Double.isNaN(cell) ? "missing" : cell)
                + ", and must be a number from 0 up");
      }
      return (float) cell;
    }

    private int[] ids(RowBatch batch, int[] rows, int text, Map<String, Integer> known) {
      return Arrays.stream(rows)
          .map(row -> known.computeIfAbsent(batch.text(row, text).strip(), key -> known.size()))
          .toArray();
    }

    private InputException bad(int row, String problem) {
      return new InputException(data.name + ", data row " + (rowsDone + row + 1) + ": " + problem);
    }
  }
}
