package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import dev.cordwood.trainer.Schema;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/// Reads whole tables with a target, for learners that take neither categories nor missing values.
/// An entry that LibSVM leaves out is 0.
///
/// @param jobs finds the columns that are no features; the era's is the task's
public record NumericTables(
    TableOptions options,
    Function<Table, TargetOptions.Columns> jobs,
    FeatureColumns featureColumns,
    int threads,
    Streams streams) {
  /// Says which classes a target has, or none if it holds values.
  @FunctionalInterface
  public interface ClassRule {
    List<String> classesOf(Supplier<TargetValues> survey, boolean isText, String tableName);
  }

  private static final int MAX_CELLS = Integer.MAX_VALUE - 16;

  /// A table that no model describes yet.
  public WholeTable read(Path file, ClassRule rule) {
    try (RereadableTable data = new RereadableTable(file, options.sparse(1, 0), streams)) {
      boolean sparse = data.look(Table::isSparse);
      if (sparse) {
        data.setSparseShape(Math.max(1, data.look(Table::findSparseFeatureCount)), 0);
      }
      TargetOptions.Columns columns = data.look(jobs);
      if (columns.targets().size() > 1) {
        throw Failure.wrongCall("several targets apply to --learner gbdt only");
      }
      List<Integer> taken = new ArrayList<>(columns.all());
      taken.addAll(data.look(featureColumns::ignoredColumns));
      requireOnlyLabelIfSparse(data, taken);
      NumericRows features = data.look(table -> NumericRows.allBut(taken, table, data.name));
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
  public WholeTable readLike(Path file, Schema schema) {
    try (RereadableTable data =
        new RereadableTable(file, options.sparse(schema.featureCount(), 0), streams)) {
      TargetOptions.Columns columns = data.look(jobs);
      requireOnlyLabelIfSparse(data, columns.all());
      List<Field> fields =
          data.look(table -> featureColumns.match(schema, table, data.name, columns.all()));
      return read(
          data, new NumericRows(schema, fields.stream().map(Field::column).toList()), columns);
    }
  }

  private WholeTable read(
      RereadableTable data, NumericRows features, TargetOptions.Columns columns) {
    List<Field> fields = features.columns().stream().map(Field::number).toList();
    List<LabelledTable.Batch> batches = new ArrayList<>();
    List<String> warnings =
        new LabelledTable(data, fields, columns, features.schema().classNames(), threads)
            .read(batches::add);
    if (batches.stream().mapToLong(batch -> batch.values().length).sum() > MAX_CELLS) {
      throw Failure.badInput(data.name + " has too many cells to hold; use fewer rows or columns");
    }
    WholeTable rows = WholeTable.join(features.schema(), batches);
    if (!Arrays.stream(rows.values()).allMatch(Double::isFinite)) {
      // This reader fails at the first such cell, and names its place.
      try (Table table = data.open()) {
        features.read(table, data.name, columns.all(), streams, (_, _) -> {});
      }
    }
    warnings.forEach(streams::warn);
    return rows;
  }

  /// LibSVM has no names by which a model could later tell its features from other columns.
  private static void requireOnlyLabelIfSparse(RereadableTable data, List<Integer> taken) {
    if (data.look(table -> table.isSparse() && !taken.equals(List.of(table.columnCount() - 1)))) {
      throw Failure.wrongCall(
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
      throw Failure.badInput(
          "%s: this learner takes only numbers, and there is text in %s %s; use --ignore, or --learner gbdt"
              .formatted(
                  tableName,
                  texts.size() == 1 ? "column" : "the columns",
                  String.join(", ", texts)));
    }
  }
}
