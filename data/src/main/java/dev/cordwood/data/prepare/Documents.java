package dev.cordwood.data.prepare;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.columns.SchemaFeatures;
import dev.cordwood.data.rows.RereadableTable;
import dev.cordwood.data.rows.TargetValues;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// The texts of a table, each with its target if the table has one.
public final class Documents {
  private static final int BATCH_ROWS = 1024;

  /// More whole numbers than this are taken as an amount.
  private static final int MAX_NUMBERED_CLASSES = 100;

  public final List<String> texts = new ArrayList<>();

  public final String tableName;
  private final boolean hasTarget;

  /// The labels that the targets number, or none when they are the table's own numbers.
  private final List<String> classes;

  private final List<Double> targets = new ArrayList<>();
  private long rowsDone;

  private Documents(String tableName, boolean hasTarget, List<String> classes) {
    this.tableName = tableName;
    this.hasTarget = hasTarget;
    this.classes = classes;
  }

  /// `known` has the classes of an earlier selection, which keep their numbers.
  public static Documents read(
      RereadableTable data,
      List<String> textColumns,
      @Nullable String targetColumn,
      List<String> known,
      TableListener listener) {
    int target =
        targetColumn == null ? -1 : data.look(table -> NamedColumns.find(table, targetColumn));
    Documents documents =
        new Documents(
            data.name, target >= 0, target < 0 ? List.of() : classesOf(data, target, known));
    try (Table table = data.open()) {
      if (table.isSparse()) {
        throw new InputException(data.name + " is LibSVM, which holds no text");
      }
      List<Field> fields = new ArrayList<>();
      textColumns.forEach(name -> fields.add(Field.text(NamedColumns.find(table, name))));
      if (fields.stream().anyMatch(field -> field.column() == target)) {
        throw new SettingException("--target cannot be one of the --text columns");
      }
      if (target >= 0) {
        fields.add(
            documents.classes.isEmpty()
                ? Field.number(target)
                : SchemaFeatures.labelField(target, documents.classes));
      }
      table.read(
          fields,
          BATCH_ROWS,
          1,
          batch -> batch,
          batch -> documents.take(batch, textColumns.size()));
      if (documents.texts.isEmpty()) {
        throw new InputException(data.name + " has no rows");
      }
      table.warnings().forEach(listener::warn);
    }
    if (documents.rowsDone > documents.texts.size()) {
      listener.warn(
          "%s: left out the rows that have no value at all (%d)"
              .formatted(data.name, documents.rowsDone - documents.texts.size()));
    }
    return documents;
  }

  /// A document's label in LibSVM: its class's number, its own number, or 0 without a target.
  double target(int document) {
    return hasTarget ? targets.get(document) : 0;
  }

  /// Each document's class. An amount makes two: 1 above its mean, and 0 otherwise.
  public List<String> labels() {
    if (!classes.isEmpty()) {
      return targets.stream().map(code -> classes.get(code.intValue())).toList();
    }
    if (targets.stream().allMatch(number -> number == Math.rint(number))
        && targets.stream().distinct().count() <= MAX_NUMBERED_CLASSES) {
      return targets.stream().map(Spellings::of).toList();
    }
    double mean = targets.stream().mapToDouble(number -> number / targets.size()).sum();
    return targets.stream().map(number -> number > mean ? "1" : "0").toList();
  }

  private static List<String> classesOf(RereadableTable data, int target, List<String> known) {
    if (!known.isEmpty()) {
      return known.stream().allMatch(name -> name.matches("-?\\d+")) ? List.of() : known;
    }
    return data.look(Table::findLabelColumns).contains(target)
        ? TargetValues.of(data, target, true, 1).distinct()
        : List.of();
  }

  private void take(RowBatch batch, int textCount) {
    for (int i = 0; i < batch.rowCount(); i++) {
      int row = i;
      String text =
          IntStream.range(0, textCount)
              .mapToObj(column -> batch.text(row, column))
              .collect(Collectors.joining(" "));
      rowsDone++;
      if (!hasTarget) {
        texts.add(text);
      } else if (Double.isFinite(batch.values()[row])) {
        texts.add(text);
        targets.add(batch.values()[row]);
      } else if (!text.isBlank()) {
        throw new InputException(
            "%s, data row %d: the target is missing, or %s; mend or drop that row"
                .formatted(
                    tableName,
                    rowsDone,
                    classes.isEmpty()
                        ? "infinite"
                        : "none of the classes " + Refusal.quote(String.join(", ", classes))));
      }
    }
  }
}
