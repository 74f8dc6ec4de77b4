package dev.cordwood.data;

import static java.util.Objects.requireNonNull;

import dev.cordwood.data.columns.FeatureMatcher;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.rows.IncompleteRows;
import dev.cordwood.data.rows.RereadableTable;
import dev.cordwood.data.rows.SplitColumn;
import dev.cordwood.data.rows.TargetNames;
import dev.cordwood.data.rows.TrainingBatches;
import dev.cordwood.data.rows.TrainingDatasets;
import dev.cordwood.data.rows.TrainingSettings;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.BinnedDataset;
import dev.cordwood.trainer.Bins;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.SplitStrategy;
import dev.cordwood.trainer.support.Checks;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A table as data to train on, read as `cordwood train` reads it. All columns but the target,
/// weight, group, era and offsets are features, those of dates, money or percentages are [ordered
/// values][dev.cordwood.engine.ValueFormat], and other text is categorical. It needs
/// `cordwood-trainer`, and belongs to one thread.
///
/// ```java
/// try (TrainingTable table = TrainingTable.builder(source).target("churned").open();
///     Forest forest = GbdtTrainer.builder().loss(table.loss()).build().train(table.dataset())) {
///   forest.save(Path.of("churn.cord"));
/// }
/// ```
///
/// The rows are kept in memory until they are asked for, if they take no more than 512 MB or a
/// quarter of the heap. A larger table is read several times, so a stream is first copied to a
/// temporary file. Methods throw [dev.cordwood.table.TableException] if it cannot be read,
/// [InputException] if it cannot be learned, and [IllegalArgumentException] if a setting does not
/// suit it.
@SuppressWarnings("exports") // The trainer is optional, so a module that trains requires it itself.
public final class TrainingTable implements AutoCloseable {
  private final RereadableTable data;
  private final TrainingBatches rows;
  private final TrainingDatasets datasets;

  private TrainingTable(RereadableTable data, TrainingSettings settings) {
    this.data = data;
    this.rows = new TrainingBatches(data, settings);
    this.datasets = new TrainingDatasets(rows, settings);
  }

  /// A builder for a table, which needs a [Builder#target].
  public static Builder builder(TableSource source) {
    return new Builder(requireNonNull(source));
  }

  /// The features with their categories, and the classes.
  public Schema schema() {
    return rows.layout().schema();
  }

  /// The loss that was given, or else the one that suits the target: logistic or softmax for labels
  /// and for 0 and 1, LambdaRank with a group, and otherwise squared.
  public Loss loss() {
    return rows.layout().loss();
  }

  /// The feature that a column feeds, as the trainer's constraints take it.
  public int featureIndex(String column) {
    int feature =
        rows.layout().columns().indexOf(data.look(table -> NamedColumns.find(table, column)));
    if (feature < 0) {
      throw new SettingException("the column '" + column + "' is not a feature");
    }
    return feature;
  }

  /// All rows, in memory at eight bytes a value. Those of LibSVM stay sparse.
  public Dataset dataset() {
    return datasets.own(data.name);
  }

  /// The rows of another table with the same columns, to validate on. It needs no eras.
  public Dataset datasetOf(TableSource other) {
    return datasets.other(other);
  }

  /// All rows as their bins, for the caller to close. Of a table that is too large to be kept, no
  /// more than a few batches of raw rows are ever in memory. `maxBins` is as in `BinSketch.bins`.
  public BinnedDataset binned(int maxBins) {
    return datasets.ownBinned(maxBins);
  }

  /// As [#datasetOf], in the bins of [#binned].
  public BinnedDataset binnedOf(TableSource other, Bins bins) {
    return datasets.otherBinned(other, bins);
  }

  /// How to divide the rows of [#dataset] and [#binned] into holdouts and folds: by the column of
  /// [Builder#splitByGroup] or [Builder#splitByTime], and otherwise [SplitStrategy#automatic].
  public SplitStrategy split() {
    return rows.split();
  }

  /// For each row of [#dataset] and [#binned], its place among the table's rows, from 0. The two
  /// differ once an empty or incomplete row has been left out.
  public int[] sourceRows() {
    return rows.sourceRows();
  }

  /// The table from its first row again, even if it came from a stream, to write results beside its
  /// columns. The caller must close it.
  public Table openTable() {
    return data.open();
  }

  /// Removes the copy of a stream. Data that it has given stays usable.
  @Override
  public void close() {
    rows.release();
    data.close();
  }

  /// The settings of a [TrainingTable]. A column is given by its name, or by its number from 1.
  public static final class Builder {
    private final TableSource source;
    private List<String> targets = List.of();
    private @Nullable String weight;
    private @Nullable String group;
    private @Nullable String era;
    private List<String> offsets = List.of();
    private List<String> categorical = List.of();
    private ColumnMatcher matcher = ColumnMatcher.standard();
    private @Nullable Loss loss;
    private @Nullable String positive;
    private boolean skipsIncomplete;
    private @Nullable SplitColumn split;
    private @Nullable Forest base;
    private @Nullable Path checkpoint;
    private int threads = Runtime.getRuntime().availableProcessors();
    private Device device = Device.CPU;
    private TableListener listener = TableListener.logging();

    private Builder(TableSource source) {
      this.source = source;
    }

    /// The column to predict, or several of numbers. In LibSVM it is `label`.
    public Builder target(String... columns) {
      this.targets = List.of(columns);
      return this;
    }

    /// The column that says how much each row counts.
    public Builder weight(String column) {
      this.weight = requireNonNull(column);
      return this;
    }

    /// The column of each row's query, for ranking. In LibSVM it is `qid`.
    public Builder group(String column) {
      this.group = requireNonNull(column);
      return this;
    }

    /// The column of each row's era; see [Dataset#withEras].
    public Builder era(String column) {
      this.era = requireNonNull(column);
      return this;
    }

    /// The column that is added to each row's margin, one for each class or target; see
    /// [Dataset#withOffsets].
    public Builder offset(String... columns) {
      this.offsets = List.of(columns);
      return this;
    }

    /// Columns whose values are categories although they are numbers, dates or amounts.
    public Builder categorical(String... columns) {
      this.categorical = List.of(columns);
      return this;
    }

    /// Says which columns to [ignore][ColumnMatcher#ignore], and with [#onTopOf] how the others are
    /// matched.
    public Builder matcher(ColumnMatcher matcher) {
      this.matcher = requireNonNull(matcher);
      return this;
    }

    /// The loss that the table is for. The target holds classes under the logistic, softmax and
    /// focal losses, and numbers under all others. By default the target decides.
    public Builder loss(Loss loss) {
      this.loss = requireNonNull(loss);
      return this;
    }

    /// Which of the target's two classes the model gives the probability of. The default is the
    /// later in the order of their labels. It also makes classes of two numbers such as -1 and 1.
    public Builder positive(String className) {
      this.positive = requireNonNull(className);
      return this;
    }

    /// Whether rows that lack a target, weight or offset are left out, with a warning. By default
    /// they are an error.
    public Builder skipIncomplete(boolean wanted) {
      this.skipsIncomplete = wanted;
      return this;
    }

    /// The column, such as a customer's id, whose equal rows the [TrainingTable#split] keeps
    /// together. It is no feature. It replaces [#splitByTime].
    public Builder splitByGroup(String column) {
      this.split = new SplitColumn(requireNonNull(column), false);
      return this;
    }

    /// The column of numbers or dates whose latest rows the [TrainingTable#split] holds out. It
    /// stays a feature, unless it is ignored. It replaces [#splitByGroup].
    public Builder splitByTime(String column) {
      this.split = new SplitColumn(requireNonNull(column), true);
      return this;
    }

    /// Takes the features and classes of a forest, to train more rounds on top of it or to measure
    /// it.
    public Builder onTopOf(Forest forest) {
      this.base = requireNonNull(forest);
      return this;
    }

    /// The run's checkpoint. If the file exists, the table is read as that run read it: a column
    /// that it took as categories stays so, and an entry that LibSVM leaves out may be missing.
    public Builder checkpoint(Path file) {
      this.checkpoint = requireNonNull(file);
      return this;
    }

    /// How many threads read and bin. The default is one for each processor.
    public Builder threads(int threads) {
      this.threads = Checks.threads(threads);
      return this;
    }

    /// Where rows are binned. The default is the CPU, and the bins are the same anywhere.
    public Builder device(Device device) {
      this.device = requireNonNull(device);
      return this;
    }

    /// Who hears of warnings, and of the task that the target was taken for. The default is
    /// [TableListener#logging].
    public Builder listener(TableListener listener) {
      this.listener = requireNonNull(listener);
      return this;
    }

    /// Reads the table to find its features, categories and classes.
    public TrainingTable open() {
      if (targets.isEmpty()) {
        throw new SettingException("a training table needs a target");
      }
      TrainingSettings settings =
          new TrainingSettings(
              new TargetNames(targets, weight, group, era, offsets),
              categorical,
              (FeatureMatcher) matcher,
              loss,
              positive,
              skipsIncomplete ? IncompleteRows.SKIP : IncompleteRows.REFUSE_UNLESS_ASKED,
              split,
              base,
              checkpoint,
              threads,
              device,
              listener);
      RereadableTable data = settings.reread(source);
      try {
        return new TrainingTable(data, settings.settledBy(data));
      } catch (RuntimeException failure) {
        data.close();
        throw failure;
      }
    }
  }
}
