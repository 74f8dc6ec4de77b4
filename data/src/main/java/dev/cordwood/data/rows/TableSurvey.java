package dev.cordwood.data.rows;

import dev.cordwood.data.TableListener;
import dev.cordwood.data.columns.ForestFeatures;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Finds a training table's layout, and says what it assumed.
final class TableSurvey {
  private final RereadableTable data;
  private final TrainingSettings settings;
  private final EarlierRun earlier;
  private final List<String> notes = new ArrayList<>();
  private FirstRead.@Nullable HeldRows held;

  TableSurvey(RereadableTable data, TrainingSettings settings) {
    this.data = data;
    this.settings = settings;
    this.earlier = EarlierRun.of(settings.base() == null ? settings.checkpoint() : null);
  }

  /// Also gives a LibSVM table its shape.
  TrainingLayout layout() {
    Forest base = settings.base();
    try (Table head = openShaped()) {
      return base == null ? found(head) : matched(base, head);
    }
  }

  /// The rows, if finding the [#layout] has kept them.
  FirstRead.@Nullable HeldRows held() {
    return held;
  }

  /// What the [#layout] took the target and the features for.
  List<String> notes() {
    return notes;
  }

  private Table openShaped() {
    Table table = data.open();
    if (!table.isSparse() || settings.base() != null) {
      return table;
    }
    try (table) {
      data.setSparseShape(
          Math.max(1, table.findSparseFeatureCount()), earlier.absentIsZero() ? 0 : Double.NaN);
    }
    if (!earlier.absentIsZero()) {
      settings
          .listener()
          .warn(
              settings.checkpoint()
                  + " takes absent entries as missing, so the model may score an explicit 0 differently; remove it to train with absent entries as 0");
    }
    return data.open();
  }

  private TrainingLayout found(Table head) {
    TargetColumns jobs = settings.jobs().find(head);
    List<Integer> taken = settings.otherColumns(head, jobs, true);
    taken.addAll(settings.matcher().ignoredColumns(head));
    List<Integer> declared = NamedColumns.findAll(head, settings.categorical());
    FoundFeatures features = FoundFeatures.numeric(head, taken);
    Set<Integer> labelled = new HashSet<>();
    ColumnFormats formats = ColumnFormats.NONE;
    if (head.isSparse()) {
      features = features.withCodesIn(declared);
    } else {
      labelled.addAll(head.findLabelColumns());
      Set<Integer> open = mayBeValues(features, declared, jobs, head);
      open.retainAll(labelled);
      formats = ColumnFormats.of(data, head, open, settings.threads());
      labelled.removeAll(asNumbers(formats, jobs));
      declared.stream().filter(features.columns()::contains).forEach(labelled::add);
      Map<Integer, ValueFormat> ofFeatures = new TreeMap<>(formats.found());
      ofFeatures.keySet().removeAll(labelled);
      features = features.withFormats(ofFeatures);
    }
    FirstRead read = new FirstRead(data, features, labelled, jobs, settings.threads());
    LossChoice choice = choose(jobs, read::target, labelled, List.of());
    features = features.withLabels(read.labels, data.name, settings.listener());
    tellOfColumns(features, declared, formats);
    Schema schema = features.schema().withClasses(choice.classes());
    schema = head.isSparse() && earlier.absentIsZero() ? schema.withAbsentAsZero() : schema;
    held = read.heldRows(schema);
    return new TrainingLayout(
        choice.loss(), schema, features.columns(), features::fields, jobs, formats.found());
  }

  private TrainingLayout matched(Forest base, Table head) {
    if (!settings.categorical().isEmpty()) {
      throw new SettingException(
          "--categorical does not go with --on-top-of, whose model says what is categorical");
    }
    TargetColumns jobs = settings.jobs().find(head);
    Set<Integer> labelled = new HashSet<>(head.isSparse() ? Set.of() : head.findLabelColumns());
    Set<Integer> open = otherValues(jobs, head, !base.classNames().isEmpty());
    open.retainAll(labelled);
    ColumnFormats formats = ColumnFormats.of(data, head, open, settings.threads());
    labelled.removeAll(asNumbers(formats, jobs));
    int target = jobs.targets().getFirst();
    LossChoice choice =
        choose(
            jobs,
            () -> TargetValues.of(data, target, labelled.contains(target), settings.threads()),
            labelled,
            base.classNames());
    Function<Table, List<Field>> fields =
        table ->
            settings
                .matcher()
                .match(new ForestFeatures(base), table, settings.otherColumns(table, jobs, false));
    return new TrainingLayout(
        choice.loss(),
        Schema.of(base).withClasses(choice.classes()),
        fields.apply(head).stream().map(Field::column).toList(),
        fields,
        jobs,
        formats.found());
  }

  /// The columns that may be dates or amounts, if they are text.
  private Set<Integer> mayBeValues(
      FoundFeatures features, List<Integer> declared, TargetColumns jobs, Table head) {
    Set<Integer> columns = otherValues(jobs, head, earlier.hasClasses());
    columns.addAll(features.columns());
    columns.removeAll(declared);
    columns.removeAll(earlierLabels(features));
    return columns;
  }

  /// The columns that a checkpoint keeps as categories.
  private List<Integer> earlierLabels(FoundFeatures features) {
    return earlier.labelled().stream()
        .filter(feature -> feature < features.columns().size())
        .map(features.columns()::get)
        .toList();
  }

  /// The time that divides the rows, and a target that nothing says to be classes.
  private Set<Integer> otherValues(TargetColumns jobs, Table head, boolean hasClasses) {
    Set<Integer> columns = new HashSet<>();
    Loss asked = settings.loss();
    if (!hasClasses
        && settings.positive() == null
        && (asked == null || !LossChoice.isForClasses(asked))) {
      columns.addAll(jobs.targets());
    }
    SplitColumn split = settings.split();
    if (split != null && split.isTime()) {
      columns.add(NamedColumns.find(head, split.name()));
    }
    return columns;
  }

  /// A float32 target is too coarse for seconds since 1970, so dates there stay labels.
  private static List<Integer> asNumbers(ColumnFormats formats, TargetColumns jobs) {
    return formats.found().entrySet().stream()
        .filter(entry -> !entry.getValue().isDate() || !jobs.targets().contains(entry.getKey()))
        .map(Map.Entry::getKey)
        .toList();
  }

  private LossChoice choose(
      TargetColumns jobs,
      Supplier<TargetValues> survey,
      Set<Integer> labelled,
      List<String> known) {
    String positive = settings.positive();
    if (jobs.targets().size() > 1) {
      if (positive != null) {
        throw new SettingException("--positive needs one target, of two classes");
      }
      return new LossChoice(Objects.requireNonNullElse(settings.loss(), Loss.squared()), List.of());
    }
    TargetValues target = known.isEmpty() ? withAnswersMerged(survey.get()) : survey.get();
    boolean impliesClasses =
        positive != null && settings.loss() == null && target.distinct().size() == 2;
    LossChoice choice =
        LossChoice.of(
            impliesClasses ? Loss.logistic() : settings.loss(),
            () -> target,
            labelled.contains(jobs.targets().getFirst()),
            jobs.group() >= 0,
            known,
            data.name);
    // A table without a target in any row is refused for that, later.
    choice =
        positive == null || target.distinct().isEmpty()
            ? choice
            : choice.withPositive(positive, !known.isEmpty(), data.name);
    TaskNotes.of(choice, target, settings).ifPresent(notes::add);
    CaseTwins.in(choice.classes())
        .ifPresent(
            twins -> settings.listener().warn("%s: the classes %s".formatted(data.name, twins)));
    return choice;
  }

  /// Takes `Yes`, `yes` and `Y` for one class, unless the user has asked for more than two.
  private TargetValues withAnswersMerged(TargetValues target) {
    List<String> merged = ClassLabels.merged(target.distinct());
    Loss asked = settings.loss();
    if (merged.equals(target.distinct())
        || earlier.classCount() > 2
        || (asked != null && asked.name().equals("softmax"))) {
      return target;
    }
    notes.add(
        "took the targets %s for spellings of %s and %s; --loss softmax keeps them apart"
            .formatted(
                Refusal.quote(String.join(", ", target.distinct())),
                Refusal.quote(merged.get(0)),
                Refusal.quote(merged.get(1))));
    return new TargetValues(true, merged, false);
  }

  private void tellOfColumns(
      FoundFeatures features, List<Integer> declared, ColumnFormats formats) {
    List<Integer> explained = new ArrayList<>(declared);
    explained.addAll(earlierLabels(features));
    TableListener listener = settings.listener();
    formats
        .doubts()
        .forEach(
            (column, doubt) -> {
              if (features.columns().contains(column)) {
                explained.add(column);
                listener.warn(
                    "%s: column %d looks like dates or amounts, and is taken as categories, since %s"
                        .formatted(data.name, column + 1, doubt));
              }
            });
    features.doubts(explained).forEach(doubt -> listener.warn(data.name + ": " + doubt));
    List<String> names = features.schema().featureNames();
    features
        .schema()
        .valueFormats()
        .forEach(
            (feature, format) ->
                notes.add(
                    "took %s for %s"
                        .formatted(
                            names.isEmpty()
                                ? "column " + (features.columns().get(feature) + 1)
                                : Refusal.quote(names.get(feature)),
                            format.isDate()
                                ? "dates, in order of time"
                                : "amounts, in order of size")));
  }
}
