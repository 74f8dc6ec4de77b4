package dev.cordwood.data.model;

import dev.cordwood.data.columns.ResultColumns;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Matrix;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.model.InvalidRowException;
import java.util.List;
import java.util.Optional;

/// One output of a forest, by a scorer that suits the size of the job.
final class ForestOutput implements BatchPredictor {
  /// From here on, waiting for the vector kernels to be compiled beats starting without them.
  private static final long LONG_JOB_FILE_BYTES = 16 << 20;

  private final Forest forest;
  private final List<String> classNames;
  private final Scorer scorer;

  /// Unless it `plans`, it walks the nodes as they are.
  ForestOutput(Forest forest, OutputSettings settings, long tableBytes, boolean plans) {
    this.forest = forest;
    this.classNames =
        settings.output() == Output.LABEL
            ? ResultColumns.ofClasses(forest.classNames())
            : List.of();
    try {
      Scorer.Builder builder =
          Scorer.builder(forest)
              .output(settings.output())
              .device(settings.device())
              .scalarWhileCold(tableBytes < LONG_JOB_FILE_BYTES);
      Optional.ofNullable(settings.threshold()).ifPresent(builder::threshold);
      Optional.ofNullable(settings.rounds()).ifPresent(builder::rounds);
      this.scorer = (plans ? builder : builder.kernel("plain")).build();
    } catch (IllegalArgumentException unsuited) {
      throw new SettingException(String.valueOf(unsuited.getMessage()));
    }
  }

  @Override
  public List<String> resultNames() {
    return scorer.resultNames();
  }

  @Override
  public List<String> classNames() {
    return classNames;
  }

  @Override
  public float[] predict(double[] rows, int rowCount, double[] offsets) {
    float[] results = roomFor(rows, rowCount);
    return predict(Matrix.rowMajor(rows, rowCount), offsets, results);
  }

  @Override
  public boolean takesColumns() {
    return true;
  }

  @Override
  public float[] predictColumns(double[] columns, int rowCount, double[] offsets) {
    float[] results = roomFor(columns, rowCount);
    return predict(Matrix.columnMajor(columns, rowCount), offsets, results);
  }

  @Override
  public float[] predictSparse(Matrix rows, int rowCount, double[] offsets) {
    return predict(rows, offsets, new float[Math.multiplyExact(rowCount, scorer.outputWidth())]);
  }

  private float[] roomFor(double[] values, int rowCount) {
    return BatchPredictor.roomFor(values, rowCount, forest.featureCount(), scorer.outputWidth());
  }

  private float[] predict(Matrix matrix, double[] offsets, float[] results) {
    try {
      scorer.predict(offsets.length == 0 ? matrix : matrix.withOffsets(offsets), results);
    } catch (InvalidRowException invalid) {
      throw new RefusedRow(invalid.row() + 1, invalid.problem());
    }
    return results;
  }

  @Override
  public boolean usesDevice(int rowCount) {
    return scorer.kernels().device(rowCount) != Device.CPU;
  }

  @Override
  public Optional<String> description() {
    return Optional.of(forest + ": " + scorer.kernels());
  }

  @Override
  public void close() {
    scorer.close();
  }
}
