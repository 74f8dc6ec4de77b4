package dev.cordwood.data.columns;

import dev.cordwood.data.ColumnMatcher;
import dev.cordwood.data.InputException;
import dev.cordwood.data.Predictor;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.model.AnyPredictor;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.read.OpenTable;
import dev.cordwood.table.read.ReadSettings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// The rules of a [ColumnMatcher].
///
/// @param ignored the names or numbers of columns that are no features
public record FeatureMatcher(boolean byPosition, boolean categoryCodes, List<String> ignored)
    implements ColumnMatcher {
  /// The names that libraries and their users give to unnamed features, less the position.
  private static final List<String> MADE_UP_PREFIXES = List.of("f", "Column_");

  @Override
  public FeatureMatcher byPosition(boolean wanted) {
    return new FeatureMatcher(wanted, categoryCodes, ignored);
  }

  @Override
  public FeatureMatcher categoryCodes(boolean wanted) {
    return new FeatureMatcher(byPosition, wanted, ignored);
  }

  @Override
  public FeatureMatcher ignore(String... columns) {
    return new FeatureMatcher(byPosition, categoryCodes, List.of(columns));
  }

  @Override
  public List<Field> match(Predictor model, Table table, TableListener listener) {
    AnyPredictor settled = ((AnyPredictor) model).settledBy(table, this, List.of(), listener);
    return match(settled.features(), table, List.of());
  }

  /// Tells a table's reader what the model knows, and that a job which goes by name reads only the
  /// features and the `others`.
  public TableSource expectedIn(TableSource source, ModelFeatures features, Stream<String> others) {
    TableSource expected = features.expectedIn(source);
    if (byPosition || features.names().isEmpty()) {
      return expected;
    }
    List<String> names =
        Stream.of(features.names().stream(), ignored.stream(), others)
            .flatMap(each -> each)
            .distinct()
            .toList();
    return expected.with(
        options -> ReadSettings.changed(options, settings -> settings.neededNames = names));
  }

  public List<Integer> ignoredColumns(Table table) {
    return NamedColumns.findAll(table, ignored);
  }

  /// `kept` columns are features too only when the model needs them.
  public List<Field> match(ModelFeatures features, Table table, List<Integer> kept) {
    if (table.isSparse()) {
      if (!categoryCodes && IntStream.range(0, features.count()).anyMatch(features::needsLabels)) {
        throw new InputException(
            table.name() + " is LibSVM, which cannot hold the labels that the model needs");
      }
      return new NumberFields(features.count(), feature -> feature);
    }
    List<Field> fields = new ArrayList<>();
    for (int column : columns(features, table, kept)) {
      int feature = fields.size();
      fields.add(
          !categoryCodes && features.hasLabels(feature)
              ? features.labelField(feature, column, OpenTable.of(table).source.holdsText(column))
              : features.numberField(feature, column));
    }
    return fields;
  }

  /// The table's column for each feature.
  List<Integer> columns(ModelFeatures features, Table table, List<Integer> kept) {
    List<Integer> skipped = ignoredColumns(table);
    return columnsByName(features.names(), features.count(), table, kept)
        .orElseGet(() -> columnsByPosition(features.count(), table, skipped, kept));
  }

  private Optional<List<Integer>> columnsByName(
      List<String> names, int count, Table table, List<Integer> kept) {
    if (byPosition || table.columnNames().isEmpty()) {
      return Optional.empty();
    }
    if (names.isEmpty()) {
      return byMadeUpNames(count, table);
    }
    if (names.stream().allMatch(name -> table.findColumn(name).isEmpty())) {
      return Optional.of(soleList(names, table, kept));
    }
    Map<Integer, String> featureByColumn = new LinkedHashMap<>();
    for (String name : names) {
      String other = featureByColumn.put(table.column(name), name);
      if (other != null) {
        throw new InputException(
            "%s has one column for both '%s' and '%s'; to match by order, add --by-position"
                .formatted(table.name(), other, name));
      }
    }
    return Optional.of(List.copyOf(featureByColumn.keySet()));
  }

  /// A list has no names to go by, so one of the model's width holds its features in order.
  private List<Integer> soleList(List<String> names, Table table, List<Integer> kept) {
    ListColumns lists = new ListColumns(table, ignoredColumns(table));
    Optional<List<Integer>> list = lists.ofWidth(names.size(), kept);
    if (list.isEmpty()) {
      throw new InputException(
          "%s has none of the model's columns, such as '%s'%s"
              .formatted(
                  table.name(),
                  names.getFirst(),
                  lists
                      .first()
                      .map(found -> ", and " + found + " are not the model's " + names.size())
                      .orElse("; to match them by order, add --by-position")));
    }
    return list.get();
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

  private static List<Integer> columnsByPosition(
      int needed, Table table, List<Integer> skipped, List<Integer> kept) {
    ListColumns lists = new ListColumns(table, skipped);
    Optional<List<Integer>> list = lists.ofWidth(needed, kept);
    if (list.isPresent() && !lists.isAmong(list.get(), kept)) {
      return list.get();
    }
    List<Integer> columns =
        NamedColumns.allBut(Stream.concat(skipped.stream(), kept.stream()).toList(), table);
    // As any kept column, a kept list holds features only if the others do not.
    if (list.isPresent() && columns.size() != needed) {
      return list.get();
    }
    if (columns.size() < needed && !kept.isEmpty()) {
      List<Integer> withKept = NamedColumns.allBut(skipped, table);
      columns = withKept.size() <= needed ? withKept : columns;
    }
    if (columns.size() != needed) {
      throw new InputException(
          "%s has %d columns to match by position%s, and the model takes %d%s"
              .formatted(
                  table.name(),
                  columns.size(),
                  lists.first().map(", counting %s"::formatted).orElse(""),
                  needed,
                  columns.size() > needed ? "; name the others with --ignore" : ""));
    }
    return columns;
  }
}
