package dev.cordwood.cli.train;

import dev.cordwood.cli.common.DeviceOption;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.FeatureColumns;
import dev.cordwood.cli.tables.FoundFeatures;
import dev.cordwood.cli.tables.LabelledTable;
import dev.cordwood.cli.tables.LossOptions;
import dev.cordwood.cli.tables.NamedColumns;
import dev.cordwood.cli.tables.NumericTables;
import dev.cordwood.cli.tables.RereadableTable;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.cli.tables.TargetOptions;
import dev.cordwood.cli.tables.TargetValues;
import dev.cordwood.engine.Forest;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import dev.cordwood.trainer.BinSketch;
import dev.cordwood.trainer.BinnedDataset;
import dev.cordwood.trainer.Bins;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// Turns the tables of a `train` call into binned data. They are read several times, so that no
/// more than a few batches of raw rows are ever in memory.
final class TrainingInput {
  /// How a table feeds the features.
  private record Layout(
      Schema schema, List<Integer> columns, BiFunction<Table, String, List<Field>> fields) {}

  @Option(
      names = "--categorical",
      paramLabel = "COLUMNS",
      split = ",",
      description = "Columns whose values are categories. Those of mostly text always are.")
  private List<String> categorical = List.of();

  @Option(
      names = "--era",
      paramLabel = "COLUMN",
      description = "Each row's era. Splits that hold in all eras are then preferred.")
  private @Nullable String era;

  @Option(
      names = "--offset",
      paramLabel = "COLUMN",
      split = ",",
      description =
          "Added to each row's margin, such as the logarithm of its exposure. Name one for each class or target.")
  private List<String> offsets = List.of();

  @Mixin DeviceOption where;
  @Mixin private TargetOptions targets;
  @Mixin private FeatureColumns featureColumns;
  @Mixin private TableInput input;

  /// A training table whose columns have been given their jobs.
  final class Opened implements AutoCloseable {
    private final RereadableTable data;
    private final @Nullable Forest base;
    private final int threads;
    private final Streams streams;
    private final Layout layout;
    private final LossOptions.Choice choice;

    private Opened(
        RereadableTable data,
        @Nullable Forest base,
        @Nullable Path checkpoint,
        LossOptions losses,
        int threads,
        Streams streams) {
      this.data = data;
      this.base = base;
      this.threads = threads;
      this.streams = streams;
      boolean sparse = data.look(Table::isSparse);
      boolean absentIsZero = sparse && base == null && !readAbsentAsMissing(checkpoint);
      if (sparse && base == null) {
        data.setSparseShape(
            Math.max(1, data.look(Table::findSparseFeatureCount)), absentIsZero ? 0 : Double.NaN);
      }
      TargetOptions.Columns jobs = data.look(table -> jobsIn(table, era));
      Set<Integer> labelled = new HashSet<>(sparse ? Set.of() : data.look(Table::findLabelColumns));
      int target = jobs.targets().getFirst();
      boolean isText = labelled.contains(target);
      this.choice =
          jobs.targets().size() > 1
              ? losses.forSeveralTargets()
              : losses.choose(
                  () -> TargetValues.of(data, target, isText, threads),
                  isText,
                  jobs.group() >= 0,
                  base == null ? List.of() : base.classNames(),
                  data.name);
      this.layout = base == null ? found(jobs, labelled, absentIsZero) : matched(base, jobs);
    }

    Loss loss() {
      return choice.loss();
    }

    /// The feature that a column of the table feeds.
    int featureOf(String column) {
      int feature = layout.columns().indexOf(data.look(table -> NamedColumns.find(table, column)));
      if (feature < 0) {
        throw Failure.wrongCall("the column '" + column + "' is not a feature");
      }
      return feature;
    }

    BinnedDataset bin(int maxBins) {
      LabelledTable table = labelled(data, era);
      BinSketch sketch = new BinSketch(layout.schema().withClasses(choice.classes()));
      table.read(batch -> sketch.add(batch.dataset()));
      return bin(table, sketch.bins(maxBins));
    }

    /// Another table with the same columns. It needs no eras.
    BinnedDataset binLike(Path file, Bins bins) {
      try (RereadableTable other = reread(file, base, streams)) {
        if (base == null) {
          other.setSparseShape(
              Math.max(1, data.look(Table::columnCount) - 1), layout.schema().absentValue());
        }
        return bin(labelled(other, null), bins);
      }
    }

    @Override
    public void close() {
      data.close();
    }

    /// A run that version 0.1.0 began must go on reading LibSVM as it did.
    private boolean readAbsentAsMissing(@Nullable Path checkpoint) {
      if (checkpoint == null || !Files.isRegularFile(checkpoint)) {
        return false;
      }
      try (Forest saved = Forest.load(checkpoint)) {
        if (saved.absentValue() == 0) {
          return false;
        }
      }
      streams.warn(
          checkpoint
              + " takes absent entries as missing, so the model may score an explicit 0 differently; remove it to train with absent entries as 0");
      return true;
    }

    private Layout found(TargetOptions.Columns jobs, Set<Integer> labelled, boolean absentIsZero) {
      List<Integer> taken = new ArrayList<>(jobs.all());
      List<Integer> declared = new ArrayList<>();
      try (Table table = data.open()) {
        taken.addAll(featureColumns.ignoredColumns(table));
        categorical.forEach(name -> declared.add(NamedColumns.find(table, name)));
      }
      labelled.addAll(declared);
      FoundFeatures found = FoundFeatures.of(data, taken, labelled, threads, streams::warn);
      found.doubts(declared).forEach(doubt -> streams.warn(data.name + ": " + doubt));
      return new Layout(
          absentIsZero ? found.schema().withAbsentAsZero() : found.schema(),
          found.columns(),
          found::fields);
    }

    private Layout matched(Forest forest, TargetOptions.Columns jobs) {
      if (!categorical.isEmpty()) {
        throw Failure.wrongCall(
            "--categorical does not go with --on-top-of, whose model says what is categorical");
      }
      BiFunction<Table, String, List<Field>> fields =
          (table, name) -> featureColumns.match(forest, table, name, jobs.all());
      return new Layout(
          Schema.of(forest),
          data.look(table -> fields.apply(table, data.name)).stream().map(Field::column).toList(),
          fields);
    }

    private LabelledTable labelled(RereadableTable rows, @Nullable String eraColumn) {
      return rows.look(
          table ->
              new LabelledTable(
                  rows,
                  layout.fields().apply(table, rows.name),
                  jobsIn(table, eraColumn),
                  choice.classes(),
                  threads));
    }

    private BinnedDataset bin(LabelledTable table, Bins bins) {
      BinnedDataset.Builder builder =
          BinnedDataset.builder(bins).threads(threads).device(where.device);
      if (base != null) {
        builder.onTopOf(base);
      }
      table.read(batch -> builder.add(batch.dataset())).forEach(streams::warn);
      return builder.build();
    }
  }

  /// The same tables for a learner that takes all rows at once, and only numbers.
  NumericTables numeric(@Nullable String task, int threads, Streams streams) {
    return new NumericTables(
        input.options().expectNames(targets.headerNames()),
        table -> targets.find(table, task),
        featureColumns,
        threads,
        streams);
  }

  Opened open(
      Path file,
      @Nullable Forest base,
      @Nullable Path checkpoint,
      LossOptions losses,
      int threads,
      Streams streams) {
    RereadableTable data = reread(file, base, streams);
    try {
      return new Opened(data, base, checkpoint, losses, threads, streams);
    } catch (RuntimeException failure) {
      data.close();
      throw failure;
    }
  }

  private TargetOptions.Columns jobsIn(Table table, @Nullable String eraColumn) {
    return targets.find(table, eraColumn).withOffsets(NamedColumns.findAll(table, offsets));
  }

  private RereadableTable reread(Path file, @Nullable Forest base, Streams streams) {
    TableOptions options =
        base == null
            ? input.options().expectNames(targets.headerNames()).sparse(1, Double.NaN)
            : input.optionsFor(base);
    return new RereadableTable(file, options, streams);
  }
}
