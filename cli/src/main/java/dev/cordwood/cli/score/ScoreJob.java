package dev.cordwood.cli.score;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.ProgressBar;
import dev.cordwood.cli.outliers.NoveltyColumn;
import dev.cordwood.cli.tables.ResultNames;
import dev.cordwood.cli.tables.ResultTable;
import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Matrix;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Streams a table through a scorer. Each thread parses, scores and encodes a batch of its own.
final class ScoreJob {
  private static final int MAX_BATCH_ROWS = 2048;
  private static final int MAX_BATCH_CELLS = 1 << 20;

  /// A GPU needs a row for each of its threads.
  private static final int MAX_DEVICE_BATCH_ROWS = 1 << 16;

  private static final int MAX_DEVICE_BATCH_CELLS = 1 << 22;

  private record Scored(TableWriter.Part part, int rowCount) {}

  private final Forest forest;
  private final Scorer scorer;
  private final Output output;
  private final Table table;
  private final List<Field> fields;
  private final int offsetCount;
  private final List<Integer> kept;
  private final @Nullable NoveltyColumn novelty;

  /// The names to write in place of class numbers; empty to write the numbers.
  private final List<String> classNames;

  private long rowsDone;

  ScoreJob(
      Forest forest,
      Scorer scorer,
      Output output,
      Table table,
      List<Field> features,
      List<Integer> offsets,
      List<Integer> kept,
      @Nullable NoveltyColumn novelty) {
    this.forest = forest;
    this.scorer = scorer;
    this.output = output;
    this.table = table;
    this.fields = new ArrayList<>(features);
    this.offsetCount = offsets.size();
    offsets.forEach(column -> fields.add(Field.number(column)));
    if (novelty != null) {
      fields.addAll(novelty.fields());
    }
    kept.forEach(column -> fields.add(Field.text(column)));
    this.novelty = novelty;
    this.kept = kept;
    this.classNames =
        output == Output.LABEL ? ResultNames.ofClasses(forest.classNames()) : List.of();
  }

  void run(ResultTable results, Destination destination, int threads, ProgressBar progress) {
    List<String> names = scorer.resultNames();
    List<String> textNames = classNames.isEmpty() ? List.of() : names;
    List<String> numberNames = new ArrayList<>(classNames.isEmpty() ? names : List.of());
    if (novelty != null) {
      numberNames.add(NoveltyColumn.NAME);
    }
    TableWriter writer =
        destination.produce(out -> results.start(out, table, kept, textNames, numberNames));
    table.read(
        fields,
        batchRows(),
        threads,
        batch -> score(batch, writer),
        scored -> {
          destination.write(_ -> writer.write(scored.part()));
          rowsDone += scored.rowCount();
          progress.update(rowsDone, table::progress);
        });
    destination.write(_ -> writer.finish());
  }

  private int batchRows() {
    int width = Math.max(scorer.outputWidth(), fields.size());
    int deviceRows = Math.clamp(MAX_DEVICE_BATCH_CELLS / width, 1, MAX_DEVICE_BATCH_ROWS);
    return scorer.kernels().device(deviceRows) == Device.CPU
        ? Math.clamp(MAX_BATCH_CELLS / width, 1, MAX_BATCH_ROWS)
        : deviceRows;
  }

  private Scored score(RowBatch batch, TableWriter writer) {
    float[] results = new float[batch.rowCount() * scorer.outputWidth()];
    Matrix rows = Matrix.rowMajor(slice(batch, 0, forest.featureCount()), batch.rowCount());
    scorer.predict(offsetCount == 0 ? rows : rows.withOffsets(offsets(batch)), results);
    TableWriter.Texts texts =
        (row, column) ->
            column < kept.size()
                ? batch.textOrNull(row, column)
                : classNames.get((int) results[row]);
    float[] numbers = novelty == null ? results : withNovelty(results, batch, novelty);
    return new Scored(writer.encode(batch.rowCount(), texts, numbers), batch.rowCount());
  }

  /// Some of each row's numbers, which are the features, the offsets and the detector's fields.
  private double[] slice(RowBatch batch, int first, int width) {
    int stride = fields.size() - kept.size();
    if (width == stride) {
      return batch.values();
    }
    double[] rows = new double[batch.rowCount() * width];
    for (int row = 0; row < batch.rowCount(); row++) {
      System.arraycopy(batch.values(), row * stride + first, rows, row * width, width);
    }
    return rows;
  }

  private double[] offsets(RowBatch batch) {
    double[] offsets = slice(batch, forest.featureCount(), offsetCount);
    for (int i = 0; i < offsets.length; i++) {
      if (!Float.isFinite((float) offsets[i])) {
        throw Failure.badInput(
            "%s, line %d: the offset is %s, and must be a finite number"
                .formatted(
                    table.name(),
                    batch.line(i / offsetCount),
                    Double.isNaN(offsets[i]) ? "missing" : offsets[i]));
      }
    }
    return offsets;
  }

  private float[] withNovelty(float[] results, RowBatch batch, NoveltyColumn column) {
    double[] scores = column.score(batch.values(), batch.rowCount(), fields.size() - kept.size());
    int width = classNames.isEmpty() ? scorer.outputWidth() : 0;
    float[] numbers = new float[scores.length * (width + 1)];
    for (int row = 0; row < scores.length; row++) {
      System.arraycopy(results, row * width, numbers, row * (width + 1), width);
      numbers[row * (width + 1) + width] = (float) scores[row];
    }
    return numbers;
  }
}
