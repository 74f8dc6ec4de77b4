package dev.cordwood.data.cluster;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.rows.NumericRows;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A whole table in memory, for the methods that cluster rows.
public final class ClusterRows {
  /// A column of classes, numbered in sorted order. An empty cell is -1.
  public static final class ClassColumn {
    final List<String> names;
    public final int[] numbers;

    private ClassColumn(List<String> cells) {
      names = cells.stream().filter(cell -> !cell.isEmpty()).distinct().sorted().toList();
      numbers =
          cells.stream()
              .mapToInt(cell -> Math.max(-1, Collections.binarySearch(names, cell)))
              .toArray();
    }
  }

  final Schema schema;
  final double[] values;
  public final @Nullable ClassColumn reference;
  final @Nullable ClassColumn target;

  /// For each row, its kept cells and then those of the reference and the target.
  private final List<List<@Nullable String>> texts = new ArrayList<>();

  public ClusterRows(
      Table table,
      NumericRows features,
      ClusterColumns named,
      List<Integer> kept,
      TableListener listener) {
    List<Integer> textColumns = new ArrayList<>(kept);
    int referencePlace = place(named.reference(), table, textColumns);
    int targetPlace = place(named.target(), table, textColumns);
    DoubleStream.Builder all = DoubleStream.builder();
    features.read(
        table,
        textColumns,
        listener,
        (row, cells) -> {
          if (targetPlace >= 0 && NumericRows.nameIn(cells.get(targetPlace)).isEmpty()) {
            throw new InputException(
                "%s, data row %d: the target is missing".formatted(table.name(), texts.size() + 1));
          }
          Arrays.stream(row).forEach(all);
          texts.add(cells);
        });
    schema = features.schema();
    values = all.build().toArray();
    reference = classesAt(referencePlace);
    target = classesAt(targetPlace);
  }

  public int count() {
    return texts.size();
  }

  public double[] row(int row) {
    int width = schema.featureCount();
    return Arrays.copyOfRange(values, row * width, (row + 1) * width);
  }

  int[] map(ToIntFunction<double[]> groupOf) {
    return IntStream.range(0, count()).map(row -> groupOf.applyAsInt(row(row))).toArray();
  }

  public @Nullable String kept(int row, int column) {
    return texts.get(row).get(column);
  }

  private @Nullable ClassColumn classesAt(int place) {
    return place < 0
        ? null
        : new ClassColumn(
            texts.stream().map(cells -> NumericRows.nameIn(cells.get(place))).toList());
  }

  /// Adds a named column to the list, and returns its place there, or -1 without a name.
  private static int place(@Nullable String name, Table table, List<Integer> textColumns) {
    if (name == null) {
      return -1;
    }
    textColumns.add(NamedColumns.find(table, name));
    return textColumns.size() - 1;
  }
}
