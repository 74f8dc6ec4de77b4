package dev.cordwood.data.federate;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.rows.NumericRows;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/// A client's rows, each with the name of its class if there is a target.
@SuppressWarnings("ArrayRecordComponent") // It is only handed on, and never compared.
public record ClientRows(Schema schema, double[] rows, List<String> classNames) {
  private static final Pattern WHOLE_NUMBER = Pattern.compile("(-?\\d+)[.,]00?");

  /// Takes all columns but the target and the `ignored` ones as features, unless `agreed` says
  /// which.
  public static ClientRows read(
      Table table,
      @Nullable String target,
      List<Integer> ignored,
      @Nullable Schema agreed,
      TableListener listener) {
    String name = table.name();
    List<Integer> targets = target == null ? List.of() : List.of(NamedColumns.find(table, target));
    List<Integer> taken = new ArrayList<>(ignored);
    taken.addAll(targets);
    NumericRows features =
        agreed == null
            ? NumericRows.allBut(taken, table)
            : NumericRows.matching(agreed, taken, table);
    DoubleStream.Builder values = DoubleStream.builder();
    List<String> classNames = new ArrayList<>();
    features.read(
        table,
        targets,
        listener,
        (row, cells) -> {
          Arrays.stream(row).forEach(values);
          if (target != null) {
            classNames.add(
                className(NumericRows.nameIn(cells.getFirst()), name, classNames.size() + 1L));
          }
        });
    return new ClientRows(features.schema(), values.build().toArray(), classNames);
  }

  public int rowCount() {
    return rows.length / schema.featureCount();
  }

  /// The class that a cell names. Owners' tools differ in whether they write `1` or `1.0`.
  static String className(String cell, String tableName, long rowNumber) {
    if (cell.isEmpty()) {
      throw new InputException(
          "%s, data row %d: the target is missing".formatted(tableName, rowNumber));
    }
    Matcher whole = WHOLE_NUMBER.matcher(cell);
    return whole.matches() ? whole.group(1) : cell;
  }
}
