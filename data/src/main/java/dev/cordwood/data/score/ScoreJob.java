package dev.cordwood.data.score;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.TableScorer;
import dev.cordwood.data.columns.FeatureMatcher;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.model.AnyPredictor;
import dev.cordwood.data.model.BatchPredictor;
import dev.cordwood.data.model.RefusedRow;
import dev.cordwood.data.outliers.NoveltyColumn;
import dev.cordwood.engine.Matrix;
import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.SparseEntries;
import dev.cordwood.table.Table;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.OpenTable;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Streams one table through one output of a model.
public final class ScoreJob {
  private static final int MAX_BATCH_ROWS = 2048;
  private static final int MAX_BATCH_CELLS = 1 << 20;

  /// A GPU needs a row for each of its threads.
  private static final int MAX_DEVICE_BATCH_ROWS = 1 << 16;

  private static final int MAX_DEVICE_BATCH_CELLS = 1 << 22;

  /// A result as a float, and then as text that is being encoded.
  private static final int RESULT_BYTES = 32;

  private static final long RESULT_HEAP_BYTES = Runtime.getRuntime().maxMemory() / 3;

  private final Table table;
  private final ScoreSettings settings;
  private final ResultLayout layout;
  private final AnyPredictor model;
  private final @Nullable NoveltyColumn novelty;

  /// Whether the features come as a LibSVM table's entries, and not among the [#fields].
  private final boolean isSparse;

  /// The features, then the offsets, and then the detector's fields.
  private final List<Field> fields;

  private long rowsDone;
  private long emptyRows;

  /// Gives the table's columns their jobs.
  public ScoreJob(Table table, ScoreSettings settings, TableScorer.Format format) {
    this.table = table;
    this.settings = settings;
    this.layout = new ResultLayout(settings.keep(), format, settings.keepsTypes());
    List<Integer> taken = new ArrayList<>(layout.keptColumns(table));
    settings.model().checkOffsets(settings.offsets().size(), settings.listener());
    List<Integer> offsets = NamedColumns.findEach(table, settings.offsets());
    taken.addAll(offsets);
    FeatureMatcher matcher = settings.matcher();
    this.model = settings.model().settledBy(table, matcher, taken, settings.listener());
    List<Field> features = matcher.match(model.features(), table, taken);
    this.isSparse = table.isSparse() && model.forest().isPresent() && settings.detector() == null;
    this.fields = new ArrayList<>(isSparse ? List.of() : features);
    offsets.forEach(column -> fields.add(Field.number(column)));
    Path detector = settings.detector();
    this.novelty =
        detector == null
            ? null
            : NoveltyColumn.load(detector, table, matcher.ignoredColumns(table), taken);
    if (novelty != null) {
      fields.addAll(novelty.fields());
    }
  }

  /// Returns the number of rows. `tableBytes` is 0 if it is unknown.
  public long run(long tableBytes, OutputStream out) {
    TableListener listener = settings.listener();
    try (BatchPredictor predictor = model.start(settings.output(), expanded(tableBytes))) {
      // Choosing the size is what looks for a GPU, which the description then names.
      int batchRows = batchRows(predictor);
      Optional<String> atFirst = predictor.description();
      atFirst.ifPresent(listener::note);
      boolean asText = !predictor.classNames().isEmpty();
      List<String> names = predictor.resultNames();
      List<String> numberNames = new ArrayList<>(asText ? List.of() : names);
      if (novelty != null) {
        numberNames.add(NoveltyColumn.NAME);
      }
      int numberCount = asText ? 0 : names.size();
      new ResultTable(table, layout, asText ? names : List.of(), numberNames, out)
          .writeAll(
              fields,
              isSparse,
              batchRows,
              threadsFor(batchRows, names.size()),
              batch -> score(batch, predictor, numberCount));
      // The kernels change once the vector ones have proved faster, or have failed to.
      Optional<String> atLast = predictor.description();
      if (!atLast.equals(atFirst)) {
        atLast.ifPresent(listener::note);
      }
    } catch (RefusedRow refused) {
      throw refused.in(table, rowsDone);
    }
    table.warnings().forEach(listener::warn);
    if (emptyRows > 0) {
      listener.warn(
          "%s: rows that have no value at all got no result (%d)"
              .formatted(table.name(), emptyRows));
    }
    return rowsDone;
  }

  /// A million rows of categories are a few megabytes of Parquet, and are still a long job.
  private long expanded(long tableBytes) {
    double cells =
        (double) OpenTable.of(table).source.estimatedRowCount().orElse(0) * fields.size();
    return Math.max(tableBytes, (long) (cells * Float.BYTES));
  }

  private int batchRows(BatchPredictor predictor) {
    int width =
        Math.max(predictor.resultNames().size(), fields.size() + layout.keptColumns(table).size());
    int deviceRows = Math.clamp(MAX_DEVICE_BATCH_CELLS / width, 1, MAX_DEVICE_BATCH_ROWS);
    return predictor.usesDevice(deviceRows)
        ? deviceRows
        : Math.clamp(MAX_BATCH_CELLS / width, 1, MAX_BATCH_ROWS);
  }

  /// The table bounds what it reads ahead by the heap, but does not know how wide the results are.
  private int threadsFor(int batchRows, int resultCount) {
    long batchBytes = (long) batchRows * (resultCount + 1) * RESULT_BYTES;
    return Math.clamp(RESULT_HEAP_BYTES / (2 * batchBytes), 1, settings.threads());
  }

  private ResultTable.Results score(RowBatch batch, BatchPredictor predictor, int numberCount) {
    int rowCount = batch.rowCount();
    float[] results = predict(batch, predictor);
    List<String> classNames = predictor.classNames();
    long empty = model.takesMissing() ? 0 : countEmpty(batch);
    return new ResultTable.Results(
        row -> className(results[row], classNames),
        novelty == null
            ? results
            : appended(
                results, numberCount, novelty.score(batch.values(), rowCount, fields.size())),
        () -> {
          rowsDone += rowCount;
          emptyRows += empty;
          settings.listener().progress(rowsDone, table.progress());
        });
  }

  private float[] predict(RowBatch batch, BatchPredictor predictor) {
    if (isSparse) {
      SparseEntries stored = batch.entries();
      Matrix rows = Matrix.sparse(stored.rowStarts(), stored.columns(), stored.values());
      return predictor.predictSparse(rows, batch.rowCount(), offsets(batch));
    }
    return CellBatch.of(batch).isByColumn() && predictor.takesColumns()
        ? predictor.predictColumns(featureColumns(batch), batch.rowCount(), offsets(batch))
        : predictor.predict(
            slice(batch, 0, model.featureCount()), batch.rowCount(), offsets(batch));
  }

  /// The features are the first fields, and so the start of the columns.
  private double[] featureColumns(RowBatch batch) {
    double[] all = batch.valuesByColumn();
    int length = batch.rowCount() * model.featureCount();
    return length == all.length ? all : Arrays.copyOf(all, length);
  }

  /// Some of each row's [#fields].
  private double[] slice(RowBatch batch, int first, int width) {
    if (width == fields.size()) {
      return batch.values();
    }
    double[] rows = new double[batch.rowCount() * width];
    for (int row = 0; row < batch.rowCount() && width > 0; row++) {
      System.arraycopy(batch.values(), row * fields.size() + first, rows, row * width, width);
    }
    return rows;
  }

  private double[] offsets(RowBatch batch) {
    int count = settings.offsets().size();
    if (count == 0) {
      return new double[0];
    }
    double[] offsets = slice(batch, isSparse ? 0 : model.featureCount(), count);
    for (int i = 0; i < offsets.length; i++) {
      if (!Float.isFinite((float) offsets[i])) {
        throw new InputException(
            "%s, line %d: the offset is %s, and must be a finite number"
                .formatted(
                    batch.part().orElse(table.name()),
                    batch.line(i / count),
                    Double.isNaN(offsets[i]) ? "missing" : offsets[i]));
      }
    }
    return offsets;
  }

  private long countEmpty(RowBatch batch) {
    return IntStream.range(0, batch.rowCount())
        .map(row -> row * fields.size())
        .filter(
            start ->
                Arrays.stream(batch.values(), start, start + model.featureCount())
                    .allMatch(Double::isNaN))
        .count();
  }

  /// The first `width` results of each row, and then its score.
  private static float[] appended(float[] results, int width, double[] scores) {
    float[] numbers = new float[scores.length * (width + 1)];
    for (int row = 0; row < scores.length; row++) {
      System.arraycopy(results, row * width, numbers, row * (width + 1), width);
      numbers[row * (width + 1) + width] = (float) scores[row];
    }
    return numbers;
  }

  private static @Nullable String className(float number, List<String> names) {
    if (Float.isNaN(number)) {
      return null;
    }
    return number < names.size() ? names.get((int) number) : Integer.toString((int) number);
  }
}
