package dev.cordwood.data.incremental;

import dev.cordwood.data.support.OutputFailure;
import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.table.TableWriter;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.incremental.IncrementalTree;
import dev.cordwood.trainer.incremental.IncrementalTree.Prediction;
import dev.cordwood.trainer.incremental.StoredRow;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Writes a project's stored rows as CSV, with all their digits, so that they can be inserted
/// again.
public final class StoredRowTable {
  private static final List<String> BEFORE = List.of("row_id", "chunk");
  private static final List<String> AFTER =
      List.of("weight", "predicted", "leaf_correct", "leaf_rows");

  private StoredRowTable() {}

  public static void write(IncrementalTree tree, RowSelection selection, OutputStream out)
      throws IOException {
    TableWriter writer = TableWriter.csv(out, header(tree), List.of());
    tree.forEachRow(
        selection.chunks(),
        row -> {
          if (selection.rows().test(row)) {
            List<@Nullable String> cells = cellsOf(row, tree.schema());
            TableWriter.Part line =
                writer.encode(1, (unused, column) -> cells.get(column), new float[0]);
            OutputFailure.during(() -> writer.write(line));
          }
        });
    writer.finish();
  }

  static String featureName(Schema schema, int feature) {
    return schema.featureNames().isEmpty()
        ? "column_" + (feature + 1)
        : schema.featureNames().get(feature);
  }

  /// Without names, a code stands for itself.
  static String nameOf(long code, List<String> names) {
    return names.isEmpty() ? Long.toString(code) : names.get((int) code);
  }

  private static List<String> header(IncrementalTree tree) {
    Schema schema = tree.schema();
    List<String> own =
        Stream.concat(
                IntStream.range(0, schema.featureCount()).mapToObj(i -> featureName(schema, i)),
                Stream.of(tree.target()))
            .toList();
    return Stream.of(
            BEFORE.stream().map(name -> apartFrom(own, name)),
            own.stream(),
            AFTER.stream().map(name -> apartFrom(own, name)))
        .flatMap(names -> names)
        .toList();
  }

  /// A feature may well be called weight, and must keep its name.
  private static String apartFrom(List<String> own, String name) {
    return own.stream().anyMatch(name::equalsIgnoreCase) ? apartFrom(own, "stored_" + name) : name;
  }

  private static List<@Nullable String> cellsOf(StoredRow row, Schema schema) {
    List<@Nullable String> cells = new ArrayList<>();
    cells.add(Long.toString(row.id()));
    cells.add(Long.toString(row.chunk().id()));
    double[] values = row.values();
    for (int feature = 0; feature < values.length; feature++) {
      cells.add(cellOf(values[feature], schema.categories(feature)));
    }
    cells.add(nameOf(row.label(), schema.classNames()));
    cells.add(
        Spellings.isWhole(row.weight())
            ? Spellings.of(row.weight())
            : Float.toString(row.weight()));
    Prediction leaf = row.prediction().orElse(null);
    cells.add(leaf == null ? null : nameOf(leaf.label(), schema.classNames()));
    cells.add(leaf == null ? null : Long.toString(leaf.correct()));
    cells.add(leaf == null ? null : Long.toString(leaf.rowCount()));
    return cells;
  }

  private static @Nullable String cellOf(double value, List<String> labels) {
    if (Double.isNaN(value)) {
      return null;
    }
    return labels.isEmpty() ? Spellings.of(value) : labels.get((int) value);
  }
}
