package dev.cordwood.learners.reptile;

import dev.cordwood.learners.fitting.ColumnScales;
import dev.cordwood.learners.fitting.Examples;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Checks;
import java.util.Arrays;
import java.util.stream.IntStream;

/// All of a network that no gradient step changes: its shape, and the scales of its columns.
final class NetworkFrame {
  private static final int MAX_UNITS = 4096;
  private static final int MAX_HIDDEN_LAYERS = 8;

  /// In standard deviations. A value further out would make one step undo all others.
  private static final double MAX_INPUT = 8;

  final Schema schema;

  /// The number of inputs, and then that of each layer's units.
  final int[] sizes;

  final ColumnScales inputScales;
  final ColumnScales targetScale;

  private NetworkFrame(
      Schema schema, int[] hiddenUnits, ColumnScales inputScales, ColumnScales targetScale) {
    this.schema = schema;
    this.sizes = new int[hiddenUnits.length + 2];
    sizes[0] = schema.featureCount();
    System.arraycopy(hiddenUnits, 0, sizes, 1, hiddenUnits.length);
    sizes[sizes.length - 1] = Math.max(1, schema.classNames().size());
    this.inputScales = inputScales;
    this.targetScale = targetScale;
  }

  static NetworkFrame of(Examples examples, int[] hiddenUnits) {
    int classCount = examples.schema().classNames().size();
    ColumnScales targetScale = ColumnScales.of(examples.targets(), 1);
    if (targetScale.isConstant(0) || classCount == 1) {
      throw new DataException("the target is constant, so there is nothing to learn");
    }
    return new NetworkFrame(
        examples.schema(),
        hiddenUnits,
        ColumnScales.ofBulk(examples.values(), examples.width()),
        targetScale);
  }

  static NetworkFrame read(StateReader in) {
    Schema schema = in.readSchema();
    return new NetworkFrame(
        schema,
        checkUnits(in.readInts()),
        ColumnScales.read(in, schema.featureCount()),
        ColumnScales.read(in, 1));
  }

  static int[] checkUnits(int[] hiddenUnits) {
    Checks.between("the number of hidden layers", hiddenUnits.length, 0, MAX_HIDDEN_LAYERS);
    return IntStream.of(hiddenUnits)
        .map(units -> Checks.between("the number of units in a layer", units, 1, MAX_UNITS))
        .toArray();
  }

  void write(StateWriter out) {
    out.writeSchema(schema);
    out.writeInts(Arrays.copyOfRange(sizes, 1, sizes.length - 1));
    inputScales.write(out);
    targetScale.write(out);
  }

  int classCount() {
    return schema.classNames().size();
  }

  double[] inputs(double[] rows) {
    double[] scaled = inputScales.scale(rows);
    Arrays.setAll(scaled, at -> Math.clamp(scaled[at], -MAX_INPUT, MAX_INPUT));
    return scaled;
  }

  /// Class numbers, or scaled values.
  double[] targets(Examples examples) {
    return classCount() == 0
        ? targetScale.scale(examples.targets())
        : IntStream.of(examples.classes()).asDoubleStream().toArray();
  }

  double value(double output) {
    return targetScale.restore(0, output);
  }
}
