package dev.cordwood.data.rows;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.data.TableListener;
import dev.cordwood.data.columns.ForestFeatures;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.engine.Forest;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// What a look at a training table has found: its loss, classes and features.
///
/// @param schema with the classes
/// @param columns the table's column for each feature
/// @param fields reads the features from this table, or from another like it
public record TrainingLayout(
    Loss loss, Schema schema, List<Integer> columns, Function<Table, List<Field>> fields) {
  /// Also gives a LibSVM table its shape.
  public static TrainingLayout of(RereadableTable data, TrainingSettings settings) {
    Forest base = settings.base();
    boolean sparse = data.look(Table::isSparse);
    boolean absentIsZero =
        sparse && base == null && !readsAbsentAsMissing(settings.checkpoint(), settings.listener());
    if (sparse && base == null) {
      data.setSparseShape(
          Math.max(1, data.look(Table::findSparseFeatureCount)), absentIsZero ? 0 : Double.NaN);
    }
    TargetColumns jobs = data.look(settings.jobs()::find);
    Set<Integer> labelled = sparse ? Set.of() : data.look(Table::findLabelColumns);
    LossChoice choice = choose(data, jobs, labelled, settings);
    if (base != null) {
      return matched(base, data, jobs, choice, settings);
    }
    FoundFeatures found = found(data, jobs, labelled, settings);
    Schema schema = absentIsZero ? found.schema().withAbsentAsZero() : found.schema();
    return new TrainingLayout(
        choice.loss(), schema.withClasses(choice.classes()), found.columns(), found::fields);
  }

  private static LossChoice choose(
      RereadableTable data, TargetColumns jobs, Set<Integer> labelled, TrainingSettings settings) {
    if (jobs.targets().size() > 1) {
      return new LossChoice(requireNonNullElse(settings.loss(), Loss.squared()), List.of());
    }
    int target = jobs.targets().getFirst();
    boolean isText = labelled.contains(target);
    Forest base = settings.base();
    return LossChoice.of(
        settings.loss(),
        () -> TargetValues.of(data, target, isText, settings.threads()),
        isText,
        jobs.group() >= 0,
        base == null ? List.of() : base.classNames(),
        data.name);
  }

  private static FoundFeatures found(
      RereadableTable data, TargetColumns jobs, Set<Integer> labelled, TrainingSettings settings) {
    List<Integer> taken = new ArrayList<>(jobs.all());
    List<Integer> declared;
    try (Table table = data.open()) {
      taken.addAll(settings.matcher().ignoredColumns(table));
      declared = NamedColumns.findAll(table, settings.categorical());
    }
    Set<Integer> categorical = new HashSet<>(labelled);
    categorical.addAll(declared);
    FoundFeatures found =
        FoundFeatures.of(data, taken, categorical, settings.threads(), settings.listener());
    found.doubts(declared).forEach(doubt -> settings.listener().warn(data.name + ": " + doubt));
    return found;
  }

  private static TrainingLayout matched(
      Forest base,
      RereadableTable data,
      TargetColumns jobs,
      LossChoice choice,
      TrainingSettings settings) {
    if (!settings.categorical().isEmpty()) {
      throw new SettingException(
          "--categorical does not go with --on-top-of, whose model says what is categorical");
    }
    Function<Table, List<Field>> fields =
        table -> settings.matcher().match(new ForestFeatures(base), table, jobs.all());
    return new TrainingLayout(
        choice.loss(),
        Schema.of(base).withClasses(choice.classes()),
        data.look(fields).stream().map(Field::column).toList(),
        fields);
  }

  /// A run that version 0.1.0 began must go on reading LibSVM as it did.
  private static boolean readsAbsentAsMissing(@Nullable Path checkpoint, TableListener listener) {
    if (checkpoint == null || !Files.isRegularFile(checkpoint)) {
      return false;
    }
    try (Forest saved = Forest.load(checkpoint)) {
      if (saved.absentValue() == 0) {
        return false;
      }
    }
    listener.warn(
        checkpoint
            + " takes absent entries as missing, so the model may score an explicit 0 differently; remove it to train with absent entries as 0");
    return true;
  }
}
