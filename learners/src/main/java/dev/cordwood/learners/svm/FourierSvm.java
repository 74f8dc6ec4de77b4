package dev.cordwood.learners.svm;

import dev.cordwood.engine.model.Link;
import dev.cordwood.kernels.dense.Dense;
import dev.cordwood.learners.fitting.ColumnScales;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.support.RowChecks;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;

/// A classifier that a [FourierSvmTrainer] has fitted. It is immutable and thread-safe.
///
/// A row must have all its values, and they must be finite; otherwise methods throw
/// [dev.cordwood.trainer.DataException].
public final class FourierSvm {
  private static final StateFormat FORMAT = new StateFormat("fourier-svm", 1);

  private final Schema schema;
  private final ColumnScales scales;
  private final FourierMap map;
  private final double[] biases;

  /// One for each component, for each margin.
  private final double[] weights;

  private final int supportVectorCount;
  private final SvmConvergence convergence;

  FourierSvm(
      Schema schema,
      ColumnScales scales,
      FourierMap map,
      double[] biases,
      double[] weights,
      int supportVectorCount,
      SvmConvergence convergence) {
    this.schema = schema;
    this.scales = scales;
    this.map = map;
    this.biases = biases;
    this.weights = weights;
    this.supportVectorCount = supportVectorCount;
    this.convergence = convergence;
  }

  /// Reads a file that [#save] wrote.
  ///
  /// @throws dev.cordwood.trainer.DataException if it is damaged, too new or of another learner
  /// @throws UncheckedIOException if it cannot be read
  public static FourierSvm load(Path file) {
    return StateFormat.readFile(file, FourierSvm::fromBytes);
  }

  /// As [#load], from the result of [#toBytes].
  public static FourierSvm fromBytes(byte[] saved) {
    return FORMAT.read(saved, FourierSvm::read);
  }

  /// The features and classes of the training data.
  public Schema schema() {
    return schema;
  }

  /// The number of classes, which is at least 2.
  public int classCount() {
    return Math.max(2, biases.length);
  }

  /// The kernel's `σ`, as it was given or found.
  public double bandwidth() {
    return map.bandwidth;
  }

  /// The number of training rows that shape a boundary. The model does not keep them.
  public int supportVectorCount() {
    return supportVectorCount;
  }

  /// Whether training reached the optimum, and how close it came.
  public SvmConvergence convergence() {
    return convergence;
  }

  /// With two classes, one value that is 0 or more for class 1. With more, each class's value
  /// against the rest. They are not probabilities.
  public double[] margins(double[] row) {
    RowChecks.finite(row, schema);
    double[] mapped = map.map(scales.scale(row));
    double[] margins = new double[biases.length];
    Arrays.setAll(
        margins, i -> biases[i] + Dense.dot(weights, i * mapped.length, mapped, 0, mapped.length));
    return margins;
  }

  /// The class with the highest margin.
  public int predict(double[] row) {
    double[] margins = margins(row);
    if (margins.length == 1) {
      return margins[0] >= 0 ? 1 : 0;
    }
    return Link.argmax(margins);
  }

  /// The model in a versioned form that later releases read.
  public byte[] toBytes() {
    return FORMAT.write(
        out -> {
          out.writeSchema(schema);
          scales.write(out);
          map.write(out);
          out.writeDoubles(biases);
          out.writeDoubles(weights);
          out.writeInt(supportVectorCount);
          out.writeBoolean(convergence.converged());
          out.writeInt(convergence.sweeps());
          out.writeDouble(convergence.violation());
        });
  }

  /// Writes [#toBytes] to a file, which appears whole or not at all.
  ///
  /// @throws UncheckedIOException if the file cannot be written
  public void save(Path file) {
    StateFormat.writeFile(file, toBytes());
  }

  private static FourierSvm read(StateReader in) {
    Schema schema = in.readSchema();
    ColumnScales scales = ColumnScales.read(in, schema.featureCount());
    FourierMap map = FourierMap.read(in, schema.featureCount());
    double[] biases = in.readDoubles();
    double[] weights = in.readDoubles();
    int named = schema.classNames().size();
    in.require(
        biases.length > 0
            && weights.length == (long) biases.length * map.components()
            && (named == 0 || named == Math.max(2, biases.length)),
        "its weights do not fit its classes");
    return new FourierSvm(
        schema,
        scales,
        map,
        biases,
        weights,
        in.readInt(),
        new SvmConvergence(in.readBoolean(), in.readInt(), in.readDouble()));
  }
}
