package dev.cordwood.data.rows;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.columns.FeatureMatcher;
import dev.cordwood.data.columns.SchemaFeatures;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/// Reads whole tables with a target, for learners that take neither categories nor missing values.
/// An entry that LibSVM leaves out is 0.
///
/// @param jobs names the columns that are no features; the era's is the task's
public record NumericTables(
    TargetNames jobs, FeatureMatcher matcher, int threads, TableListener listener) {
  /// Says which classes a target has, or none if it holds values.
  @FunctionalInterface
  public interface ClassRule {
    List<String> classesOf(Supplier<TargetValues> survey, boolean isText, String tableName);
  }

  /// A table that no model describes yet.
  public WholeTable read(TableSource source, ClassRule rule) {
    try (RereadableTable data = new RereadableTable(source.with(options -> options.sparse(1, 0)))) {
      boolean sparse = data.look(Table::isSparse);
      if (sparse) {
        data.setSparseShape(Math.max(1, data.look(Table::findSparseFeatureCount)), 0);
      }
      TargetColumns columns = data.look(jobs::find);
      if (columns.targets().size() > 1) {
        throw new SettingException("several targets apply to --learner gbdt only");
      }
      List<Integer> taken = new ArrayList<>(columns.all());
      taken.addAll(data.look(matcher::ignoredColumns));
      requireOnlyLabelIfSparse(data, taken);
      NumericRows features = data.look(table -> NumericRows.allBut(taken, table));
      Set<Integer> labelled = sparse ? Set.of() : data.look(Table::findLabelColumns);
      refuseText(features, labelled, data.name);
      int target = columns.targets().getFirst();
      boolean isText = labelled.contains(target);
      List<String> classes =
          rule.classesOf(() -> TargetValues.of(data, target, isText, threads), isText, data.name);
      return read(
          data,
          new NumericRows(features.schema().withClasses(classes), features.columns()),
          columns);
    }
  }

  /// A table with the features and classes of a model.
  public WholeTable readLike(TableSource source, Schema schema) {
    try (RereadableTable data =
        new RereadableTable(source.with(options -> options.sparse(schema.featureCount(), 0)))) {
      TargetColumns columns = data.look(jobs::find);
      requireOnlyLabelIfSparse(data, columns.all());
      List<Field> fields =
          data.look(table -> matcher.match(new SchemaFeatures(schema, 0), table, columns.all()));
      return read(
          data, new NumericRows(schema, fields.stream().map(Field::column).toList()), columns);
    }
  }

  private WholeTable read(RereadableTable data, NumericRows features, TargetColumns columns) {
    List<Field> fields = features.columns().stream().map(Field::number).toList();
    List<LabelledTable.Batch> batches = new ArrayList<>();
    List<String> warnings =
        new LabelledTable(data, fields, columns, features.schema().classNames(), threads)
            .read(batches::add);
    WholeTable rows =
        WholeTable.of(features.schema(), LabelledTable.Batch.join(batches, data.name));
    if (!Arrays.stream(rows.values()).allMatch(Double::isFinite)) {
      // This reader fails at the first such cell, and names its place.
      try (Table table = data.open()) {
        features.read(table, columns.all(), listener, (unusedNumber, unusedRow) -> {});
      }
    }
    warnings.forEach(listener::warn);
    return rows;
  }

  /// LibSVM has no names by which a model could later tell its features from other columns.
  private static void requireOnlyLabelIfSparse(RereadableTable data, List<Integer> taken) {
    if (data.look(table -> table.isSparse() && !taken.equals(List.of(table.columnCount() - 1)))) {
      throw new SettingException(
          data.name
              + " is LibSVM, so for this learner the target is 'label' and all else is a feature");
    }
  }

  private static void refuseText(NumericRows features, Set<Integer> labelled, String tableName) {
    List<String> names = features.schema().featureNames();
    List<String> texts =
        features.columns().stream()
            .filter(labelled::contains)
            .map(
                column ->
                    names.isEmpty()
                        ? Integer.toString(column + 1)
                        : Refusal.quote(names.get(features.columns().indexOf(column))))
            .toList();
    if (!texts.isEmpty()) {
      throw new InputException(
          "%s: this learner takes only numbers, and there is text in %s %s; use --ignore, or --learner gbdt, or --numeric for dates, money and percentages"
              .formatted(
                  tableName,
                  texts.size() == 1 ? "column" : "the columns",
                  String.join(", ", texts)));
    }
  }
}
