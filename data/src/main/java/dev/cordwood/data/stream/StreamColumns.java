package dev.cordwood.data.stream;

import dev.cordwood.data.InputException;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.rows.FoundFeatures;
import dev.cordwood.data.rows.NumericRows;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.support.RowChecks;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The jobs of a stream's columns, each named or numbered from 1, and the look at its first rows
/// that settles the rest.
///
/// @param classes all classes, or none to find them as they come
public record StreamColumns(
    String target,
    @Nullable String weight,
    List<String> ignored,
    List<String> categorical,
    List<String> classes) {
  /// Up to this many whole numbers at the start of a stream are taken for classes.
  private static final int FEW_VALUES = 20;

  /// What the learner and its loss need the target to be.
  public enum Need {
    CLASSES,
    TWO_CLASSES,
    VALUES,
    EITHER,
    /// Whole numbers are classes however many they are, and fractions are values.
    CLASSES_IF_WHOLE
  }

  public List<String> headerNames() {
    return NamedColumns.headerNames(Stream.of(target));
  }

  /// The layout of a new run.
  public StreamLayout survey(StreamInput input, Need need) {
    Set<Integer> labelled =
        new HashSet<>(
            input.lookAtStart(
                table ->
                    table.isSparse()
                        ? Set.<Integer>of()
                        : table.findLabelColumns(StreamInput.HEAD_ROWS)));
    return input.lookAtStart(
        table -> {
          labelled.addAll(NamedColumns.findAll(table, categorical));
          FoundFeatures found = FoundFeatures.numeric(table, taken(table));
          Schema schema = table.isSparse() ? found.schema().withAbsentAsZero() : found.schema();
          for (int feature = 0; feature < schema.featureCount(); feature++) {
            schema =
                labelled.contains(found.columns().get(feature))
                    ? schema.withCategories(feature, List.of())
                    : schema;
          }
          int column = NamedColumns.find(table, target);
          boolean isText = labelled.contains(column);
          List<String> seen = firstTargets(table, column, isText);
          if (seen.isEmpty()) {
            throw new InputException(input.name + " has no rows with a target");
          }
          return layout(schema, isText, seen, need, input.name);
        });
  }

  /// Where a layout's columns are in this table.
  public StreamLayout.Places find(Table table, Schema features) {
    return new StreamLayout.Places(
        NumericRows.matching(features, taken(table), table).columns(),
        NamedColumns.find(table, target),
        weight == null ? -1 : NamedColumns.find(table, weight));
  }

  /// Warnings for columns that became categories, and were probably meant as numbers.
  public Function<Schema, List<String>> doubtsFor(Table table, StreamLayout.Places places) {
    List<Integer> declared = NamedColumns.findAll(table, categorical);
    return named -> new FoundFeatures(named, places.features()).doubts(declared);
  }

  /// Whether a new layout has so many whole numbers for classes that they may well be values.
  public boolean mayBeValues(StreamLayout layout) {
    return classes.isEmpty()
        && layout.target == StreamLayout.Target.NUMBERED_CLASSES
        && layout.classes.labels().size() > FEW_VALUES;
  }

  /// The options that a resumed run must repeat.
  public String signature() {
    return "--target " + target + (weight == null ? "" : " --weight " + weight);
  }

  private List<Integer> taken(Table table) {
    Stream<Integer> jobs =
        Stream.of(target, weight)
            .filter(Objects::nonNull)
            .map(name -> NamedColumns.find(table, name));
    return Stream.concat(jobs, NamedColumns.findAll(table, ignored).stream()).toList();
  }

  private StreamLayout layout(
      Schema features, boolean isText, List<String> found, Need need, String tableName) {
    boolean mustBeClasses = need == Need.CLASSES || need == Need.TWO_CLASSES || !classes.isEmpty();
    boolean prefersClasses = mustBeClasses || need == Need.CLASSES_IF_WHOLE;
    List<String> seen = !isText && prefersClasses ? withoutStrayFractions(found) : found;
    boolean areWhole = !isText && seen.stream().allMatch(StreamLayout::isWhole);
    if (need == Need.VALUES && (isText || !classes.isEmpty())) {
      throw new InputException(
          tableName + ": the target holds classes, and the loss needs numbers; use --loss softmax");
    }
    boolean looksLikeClasses =
        isText || !classes.isEmpty() || (areWhole && (prefersClasses || seen.size() <= FEW_VALUES));
    if (need == Need.VALUES || (!mustBeClasses && !looksLikeClasses)) {
      return new StreamLayout(features, StreamLayout.Target.VALUES, List.of(), 0);
    }
    if (!isText && !areWhole) {
      throw new InputException(
          tableName
              + ": the target holds fractions, which are no classes; to predict values, use --learner sgbt, arf, hoeffding or linear with --loss squared");
    }
    List<String> known =
        !classes.isEmpty()
            ? declaredClasses(isText)
            : List.of("0", "1").containsAll(seen) ? List.of("0", "1") : seen;
    if (need == Need.TWO_CLASSES && known.size() > 2) {
      throw new InputException(
          tableName
              + ": the target has "
              + known.size()
              + " classes, and the logistic loss takes two; use --loss softmax");
    }
    return new StreamLayout(
        features,
        isText ? StreamLayout.Target.LABELS : StreamLayout.Target.NUMBERED_CLASSES,
        known,
        need == Need.TWO_CLASSES ? 2 : classes.isEmpty() ? RowChecks.MAX_CLASSES : known.size());
  }

  /// A few fractions among classes are bad rows, here as later in the stream.
  private static List<String> withoutStrayFractions(List<String> targets) {
    List<String> whole = targets.stream().filter(StreamLayout::isWhole).toList();
    return 2 * whole.size() >= targets.size() ? whole : targets;
  }

  private List<String> declaredClasses(boolean isText) {
    List<String> names = classes.stream().map(String::strip).distinct().toList();
    if (names.size() < 2
        || names.size() > RowChecks.MAX_CLASSES
        || (!isText && !names.stream().allMatch(StreamLayout::isWhole))) {
      throw new SettingException(
          "--classes takes 2 to "
              + RowChecks.MAX_CLASSES
              + (isText
                  ? " different labels"
                  : " different whole numbers, as the target holds numbers"));
    }
    return names.stream().sorted(StreamLayout.orderOfClasses(isText)).toList();
  }

  /// The different targets of the first rows, in order.
  private static List<String> firstTargets(Table table, int column, boolean isText) {
    Set<String> seen = new TreeSet<>(StreamLayout.orderOfClasses(isText));
    AtomicInteger rows = new AtomicInteger();
    table.follow(
        List.of(isText ? Field.text(column) : Field.number(column)),
        batch -> {
          for (int row = 0;
              row < batch.rowCount() && rows.getAndIncrement() < StreamInput.HEAD_ROWS;
              row++) {
            if (batch.fault(row).isEmpty()
                && (isText
                    ? !CellBatch.of(batch).className(row, 0).isEmpty()
                    : Double.isFinite(batch.values()[row]))) {
              seen.add(
                  isText
                      ? CellBatch.of(batch).className(row, 0)
                      : Spellings.of(batch.values()[row]));
            }
          }
          return rows.get() < StreamInput.HEAD_ROWS;
        });
    return List.copyOf(seen);
  }
}
