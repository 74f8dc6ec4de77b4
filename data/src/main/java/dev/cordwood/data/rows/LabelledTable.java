package dev.cordwood.data.rows;

import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.data.Labels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/// Reads a table as batches of features with their targets.
public final class LabelledTable {
  /// Some rows' features, and the rest of them. Arrays for columns that were not named are empty.
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Batch(
      FeatureRows features,
      float[] targets,
      float[] weights,
      int[] groups,
      int[] eras,
      float[] offsets) {
    /// With features that are row-major.
    public Batch(
        double[] values,
        int width,
        float[] targets,
        float[] weights,
        int[] groups,
        int[] eras,
        float[] offsets) {
      this(FeatureRows.dense(values, width), targets, weights, groups, eras, offsets);
    }

    /// One batch of all rows, of which there must be some.
    public static Batch join(List<Batch> batches, String tableName) {
      return new Batch(
          FeatureRows.join(batches.stream().map(Batch::features).toList(), tableName),
          Labels.joinFloats(batches.stream().map(Batch::targets).toList()),
          Labels.joinFloats(batches.stream().map(Batch::weights).toList()),
          batches.stream().flatMapToInt(batch -> Arrays.stream(batch.groups)).toArray(),
          batches.stream().flatMapToInt(batch -> Arrays.stream(batch.eras)).toArray(),
          Labels.joinFloats(batches.stream().map(Batch::offsets).toList()));
    }

    /// The features, row-major.
    ///
    /// @throws IllegalStateException if they were kept sparse
    public double[] values() {
      if (features.isSparse()) {
        throw new IllegalStateException("the rows are sparse");
      }
      return features.values();
    }

    public int width() {
      return features.width();
    }

    public int rowCount() {
      return features.rowCount();
    }

    /// The batch of some of its rows.
    public Batch only(int[] rows) {
      return new Batch(
          features.only(rows),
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
      Dataset rows = features.dataset(targets);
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
    this.threads = threads;
  }

  /// Passes on the batches in order, and returns the reader's warnings.
  public List<String> read(Consumer<Batch> sink) {
    return read(false, IncompleteRows.REFUSE, sink);
  }

  /// The same. With `keepsSparse`, the [Batch#features] of a LibSVM table stay sparse.
  public List<String> read(boolean keepsSparse, IncompleteRows incomplete, Consumer<Batch> sink) {
    return read(keepsSparse, newPass(incomplete), sink);
  }

  CheckingPass newPass(IncompleteRows incomplete) {
    return new CheckingPass(data.name, columns, classes, classesAreNumbers(), incomplete);
  }

  List<String> read(boolean keepsSparse, CheckingPass pass, Consumer<Batch> sink) {
    List<Field> targets = columns.targets().stream().map(this::targetField).toList();
    try (Table table = data.open()) {
      new RowReader(features, targets, columns, keepsSparse)
          .read(table, threads, rows -> pass.take(rows, sink));
      List<String> warnings = new ArrayList<>(table.warnings());
      warnings.addAll(pass.finish());
      return warnings;
    }
  }

  private Field targetField(int column) {
    return classesAreNumbers()
        ? Field.number(column)
        : ColumnRead.label(column, new ClassLabels(classes)).asField();
  }

  /// Numbers are parsed as such, so that `1,0` and `TRUE` both find the class `1`.
  private boolean classesAreNumbers() {
    return classes.stream().allMatch(name -> name.matches("-?(0|[1-9]\\d*)(\\.\\d+)?"));
  }
}
