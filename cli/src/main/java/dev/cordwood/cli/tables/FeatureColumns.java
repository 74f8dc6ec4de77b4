package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelException;
import dev.cordwood.engine.labels.LabelLists;
import dev.cordwood.engine.labels.ListOwners;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.table.Field;
import dev.cordwood.table.LabelLookup;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Schema;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// Decides which column of a table feeds each feature of a model, and whether as labels or numbers.
public final class FeatureColumns {

  /// The names that libraries and their users give to unnamed features, less the position.
  private static final List<String> MADE_UP_PREFIXES = List.of("f", "Column_");

  @Option(
      names = "--category-codes",
      description = "Categorical cells hold the model's codes rather than its labels.")
  private boolean categoryCodes;

  @Option(
      names = "--by-position",
      description = "Match columns by their order even though the model names its features.")
  private boolean byPosition;

  @Mixin private IgnoredColumns ignored;

  public List<Integer> ignoredColumns(Table table) {
    return ignored.in(table);
  }

  /// The forest with its label lists given to the columns that the table's first cells show to own
  /// them. It shares the memory of the one that is passed.
  public Forest settleLabels(
      Forest forest, Table table, List<Integer> kept, Consumer<String> warn) {
    Features features = ForestAccess.modelOf(forest).metadata().features();
    if (categoryCodes || table.isSparse() || features.labelLists().isEmpty()) {
      return forest;
    }
    List<Integer> columns = columns(features.names(), features.count(), table, table.name(), kept);
    List<Integer> candidates =
        features.labelLists().candidates().stream().map(LabelLists.Candidate::column).toList();
    List<Set<String>> cells = table.peekLabels(candidates.stream().map(columns::get).toList());
    ListOwners.Verdict verdict =
        features
            .listOwners()
            .settle(feature -> cells.get(Collections.binarySearch(candidates, feature)))
            .orElseThrow(
                () ->
                    Failure.badInput(
                        "neither the model nor %s shows which columns own the pandas_categorical lists; name them with --labelled, or give codes and add --category-codes"
                            .formatted(table.name())));
    List<String> owners = verdict.reading().stream().map(forest::featureName).toList();
    if (!verdict.isCertain()) {
      warn.accept(
          "the model does not say which columns own its label lists, and %s fits several readings; took '%s'. Name those of pandas' category type with --labelled"
              .formatted(table.name(), String.join(",", owners)));
    }
    return forest.withLabelledColumns(owners);
  }

  /// `kept` columns are features too only when the model needs them.
  public List<Field> match(Forest forest, Table table, String tableName, List<Integer> kept) {
    if (table.isSparse()) {
      if (IntStream.range(0, forest.featureCount())
          .anyMatch(
              feature -> hasLabels(forest, feature) && forest.categories(feature).isEmpty())) {
        throw Failure.badInput(
            tableName + " is LibSVM, which cannot hold the labels that the model needs");
      }
      return IntStream.range(0, forest.featureCount()).mapToObj(Field::number).toList();
    }
    List<Field> fields = new ArrayList<>();
    for (int column :
        columns(forest.featureNames(), forest.featureCount(), table, tableName, kept)) {
      fields.add(field(forest, fields.size(), column));
    }
    return fields;
  }

  /// The same for a learner that is no forest.
  public List<Field> match(Schema schema, Table table, String tableName, List<Integer> kept) {
    if (table.isSparse()) {
      return IntStream.range(0, schema.featureCount()).mapToObj(Field::number).toList();
    }
    List<Field> fields = new ArrayList<>();
    for (int column :
        columns(schema.featureNames(), schema.featureCount(), table, tableName, kept)) {
      List<String> labels = schema.categories(fields.size());
      fields.add(
          categoryCodes || labels.isEmpty()
              ? Field.number(column)
              : LabelledTable.labelField(column, labels));
    }
    return fields;
  }

  private List<Integer> columns(
      List<String> names, int count, Table table, String tableName, List<Integer> kept) {
    List<Integer> skipped = ignoredColumns(table);
    return byName(names, count, table, tableName)
        .orElseGet(() -> byPosition(count, table, tableName, skipped, kept));
  }

  private record ForestLabels(Forest forest, int feature, boolean isHashed) implements LabelLookup {
    ForestLabels(Forest forest, int feature) {
      this(forest, feature, forest.categories(feature).isEmpty());
    }

    @Override
    public double find(String label) {
      return isHashed && !forest.isKnownLabel(feature, label) ? Double.NaN : otherwise(label);
    }

    @Override
    public double otherwise(String label) {
      return forest.categoryCode(feature, label);
    }

    @Override
    public boolean isUnseen(String label) {
      return forest.isUnseenLabel(feature, label);
    }
  }

  private Field field(Forest forest, int feature, int column) {
    if (!hasLabels(forest, feature)) {
      return Field.number(column);
    }
    return Field.category(column, new ForestLabels(forest, feature));
  }

  private Optional<List<Integer>> byName(
      List<String> names, int count, Table table, String tableName) {
    if (byPosition || table.columnNames().isEmpty()) {
      return Optional.empty();
    }
    if (names.isEmpty()) {
      return byMadeUpNames(count, table);
    }
    if (names.stream().allMatch(name -> table.findColumn(name).isEmpty())) {
      throw Failure.badInput(
          "%s has none of the model's columns, such as '%s'; to match them by order, add --by-position"
              .formatted(tableName, names.getFirst()));
    }
    Map<Integer, String> featureByColumn = new LinkedHashMap<>();
    for (String name : names) {
      String other = featureByColumn.put(table.column(name), name);
      if (other != null) {
        throw Failure.badInput(
            "%s has one column for both '%s' and '%s'; to match by order, add --by-position"
                .formatted(tableName, other, name));
      }
    }
    return Optional.of(List.copyOf(featureByColumn.keySet()));
  }

  /// When most of the names are there, a missing one is an error rather than a cue to go by
  /// position.
  private static Optional<List<Integer>> byMadeUpNames(int count, Table table) {
    for (String prefix : count > 2 * table.columnCount() ? List.<String>of() : MADE_UP_PREFIXES) {
      IntPredicate present = i -> table.findColumn(prefix + i).isPresent();
      int first = !present.test(0) && present.test(count) ? 1 : 0;
      if (2 * IntStream.range(first, first + count).filter(present).count() > count) {
        return Optional.of(
            IntStream.range(first, first + count).mapToObj(i -> table.column(prefix + i)).toList());
      }
    }
    return Optional.empty();
  }

  private static List<Integer> byPosition(
      int needed, Table table, String tableName, List<Integer> skipped, List<Integer> kept) {
    List<Integer> columns =
        new ArrayList<>(IntStream.range(0, table.columnCount()).boxed().toList());
    columns.removeAll(skipped);
    columns.removeIf(column -> NamedColumns.isIndex(table, column));
    if (columns.size() > needed) {
      columns.removeAll(kept);
    }
    if (columns.size() != needed) {
      throw Failure.badInput(
          "%s has %d columns to match by position, and the model takes %d%s"
              .formatted(
                  tableName,
                  columns.size(),
                  needed,
                  columns.size() > needed ? "; name the others with --ignore" : ""));
    }
    return columns;
  }

  private boolean hasLabels(Forest forest, int feature) {
    try {
      return !categoryCodes && forest.takesLabels(feature);
    } catch (ModelException unusable) {
      throw Failure.badInput(unusable.getMessage() + "; give codes and add --category-codes");
    }
  }
}
