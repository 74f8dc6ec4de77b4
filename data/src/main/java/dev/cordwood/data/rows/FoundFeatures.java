package dev.cordwood.data.rows;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.columns.EngineFormat;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.columns.NumberFields;
import dev.cordwood.data.columns.SchemaFeatures;
import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.Table;
import dev.cordwood.table.read.FoundLabels;
import dev.cordwood.trainer.Schema;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/// The features of a table that no model describes yet: all columns that have no other job.
///
/// @param schema their names and labels
/// @param columns the table's column for each
public record FoundFeatures(Schema schema, List<Integer> columns) {
  private static final int BATCH_ROWS = 4096;

  /// Such as `$12.50`, `7 kg`, `45%` or `2026-01-31`.
  private static final Pattern DRESSED_NUMBER =
      Pattern.compile("[^\\p{L}\\d]{0,2}\\d[-\\d.,:/ T]*+\\D{0,8}");

  /// Fewer labels than this make sound categories, whatever they look like.
  private static final int MANY_LABELS = 10;

  /// `labelled` columns hold categories.
  public static FoundFeatures of(
      RereadableTable data,
      Collection<Integer> taken,
      Set<Integer> labelled,
      int threads,
      TableListener listener) {
    try (Table table = data.open()) {
      FoundFeatures found = numeric(table, taken);
      List<Integer> columns = found.columns;
      Map<Integer, FoundLabels> labels = new TreeMap<>();
      IntStream.range(0, columns.size())
          .filter(feature -> labelled.contains(columns.get(feature)))
          .forEach(feature -> labels.put(feature, FoundLabels.ofCategories(table)));
      if (!labels.isEmpty() && !table.isSparse()) {
        List<Field> fields =
            labels.entrySet().stream()
                .map(entry -> entry.getValue().field(columns.get(entry.getKey())))
                .toList();
        table.read(fields, BATCH_ROWS, threads, RowBatch::rowCount, unused -> {});
      }
      return found.withLabels(labels, data.name, listener);
    }
  }

  /// `labels` are by feature.
  FoundFeatures withLabels(
      Map<Integer, FoundLabels> labels, String tableName, TableListener listener) {
    Schema labelled = schema;
    for (Map.Entry<Integer, FoundLabels> entry : labels.entrySet()) {
      labelled = labelled.withCategories(entry.getKey(), entry.getValue().sorted());
      List<String> markers = entry.getValue().markers();
      if (markers.size() > 1) {
        listener.warn(
            "%s: in column %d, the cells '%s' all count as missing; to learn one as a category, add --not-missing %s"
                .formatted(
                    tableName,
                    columns.get(entry.getKey()) + 1,
                    String.join("', '", markers),
                    markers.getLast()));
      }
    }
    return new FoundFeatures(labelled, columns);
  }

  /// `formats` are by column, and those of other columns than the features' are ignored.
  FoundFeatures withFormats(Map<Integer, ValueFormat> formats) {
    Schema formatted = schema;
    for (Map.Entry<Integer, ValueFormat> entry : formats.entrySet()) {
      int feature = columns.indexOf(entry.getKey());
      formatted = feature < 0 ? formatted : formatted.withValueFormat(feature, entry.getValue());
    }
    return new FoundFeatures(formatted, columns);
  }

  /// Makes features of some columns categorical, in a table whose cells are codes already.
  FoundFeatures withCodesIn(Collection<Integer> coded) {
    Schema changed = schema;
    for (int column : coded) {
      int feature = columns.indexOf(column);
      changed = feature < 0 ? changed : changed.withCategories(feature, List.of());
    }
    return new FoundFeatures(changed, columns);
  }

  /// All columns but the `taken` ones, as numbers.
  public static FoundFeatures numeric(Table table, Collection<Integer> taken) {
    List<Integer> columns = NamedColumns.allBut(taken, table);
    if (columns.isEmpty()) {
      throw new InputException(table.name() + " has no column left to be a feature");
    }
    Schema schema =
        table.columnNames().isEmpty()
            ? Schema.of(columns.size())
            : Schema.of(namesOf(table, columns));
    return new FoundFeatures(schema, columns);
  }

  /// Warnings for the columns, other than the `declared` ones, that were probably meant as numbers,
  /// for declared ones that are no features, and for labels that are spelt in two ways.
  public List<String> doubts(Collection<Integer> declared) {
    List<String> doubts = new ArrayList<>();
    for (int feature = 0; feature < columns.size(); feature++) {
      List<String> labels = schema.categories(feature);
      int number = columns.get(feature) + 1;
      CaseTwins.in(labels)
          .ifPresent(twins -> doubts.add("in column %d, the labels %s".formatted(number, twins)));
      if (labels.size() < MANY_LABELS || declared.contains(columns.get(feature))) {
        continue;
      }
      List<String> dressed = labels.stream().filter(DRESSED_NUMBER.asMatchPredicate()).toList();
      if (2 * dressed.size() > labels.size()) {
        doubts.add(
            "column %d is taken as categories, since cells such as '%s' are not plain numbers; read dates, money and percentages as numbers with --numeric %1$d, convert other cells, or name it with --categorical"
                .formatted(number, dressed.getFirst()));
      }
    }
    declared.stream()
        .filter(column -> !columns.contains(column))
        .forEach(
            column ->
                doubts.add(
                    "--categorical has no effect on column %d, which is no feature"
                        .formatted(column + 1)));
    return doubts;
  }

  /// How to read them from this table or from another like it.
  public List<Field> fields(Table table) {
    boolean named = !schema.featureNames().isEmpty() && !table.columnNames().isEmpty();
    if (!named && table.columnCount() <= columns.getLast()) {
      throw new InputException(table.name() + " has fewer columns than the training table");
    }
    if (table.isSparse()) {
      return new NumberFields(columns.size(), columns::get);
    }
    List<String> names = schema.featureNames();
    List<Field> fields = new ArrayList<>();
    for (int feature = 0; feature < columns.size(); feature++) {
      int column = named ? table.column(names.get(feature)) : columns.get(feature);
      fields.add(
          schema.categories(feature).isEmpty()
              ? EngineFormat.field(column, schema.valueFormats().get(feature))
              : SchemaFeatures.labelField(column, schema.categories(feature)));
    }
    return fields;
  }

  /// A model finds its features by name, so each needs one of its own.
  private static List<String> namesOf(Table table, List<Integer> columns) {
    Map<String, Integer> owners = new LinkedHashMap<>();
    for (int column : columns) {
      String name = table.columnNames().get(column);
      if (name.isEmpty()) {
        throw new InputException(
            "%s: column %d has no name; name it, or leave it out with --ignore %2$d"
                .formatted(table.name(), column + 1));
      }
      Integer twin = owners.putIfAbsent(name, column);
      if (twin != null) {
        throw new InputException(
            "%s: columns %d and %d are both named %s; rename one, or leave both out with --ignore %2$d,%3$d"
                .formatted(table.name(), twin + 1, column + 1, Refusal.quote(name)));
      }
    }
    return List.copyOf(owners.keySet());
  }
}
