package dev.cordwood.learners.reptile;

import dev.cordwood.engine.model.Link;
import dev.cordwood.learners.fitting.Examples;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.data.Schemas;
import dev.cordwood.trainer.soup.Soups;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/// A small neural network: the start that a [ReptileTrainer] has learned, or that start adapted to
/// one task. It is immutable and thread-safe.
///
/// A row must have all its values, and they must be finite; otherwise methods throw
/// [DataException].
public final class ReptileNetwork {
  private static final StateFormat FORMAT = new StateFormat("reptile-network", 1);

  private final NetworkFrame frame;
  private final double[] parameters;
  private final int innerSteps;
  private final double innerRate;

  ReptileNetwork(NetworkFrame frame, double[] parameters, int innerSteps, double innerRate) {
    this.frame = frame;
    this.parameters = parameters;
    this.innerSteps = innerSteps;
    this.innerRate = innerRate;
  }

  /// Reads a file that [#save] wrote.
  ///
  /// @throws DataException if it is damaged, too new or of another learner
  /// @throws UncheckedIOException if it cannot be read
  public static ReptileNetwork load(Path file) {
    return StateFormat.readFile(file, ReptileNetwork::fromBytes);
  }

  /// As [#load], from the result of [#toBytes].
  public static ReptileNetwork fromBytes(byte[] saved) {
    return FORMAT.read(saved, ReptileNetwork::read);
  }

  /// The soups of networks with the same features, classes and layers. Averaging weights works for
  /// networks that were adapted from one start, whose units have the same roles.
  public static Soups<ReptileNetwork> soups() {
    return Soups.of(ReptileNetwork::mix);
  }

  /// The features and classes of the training data.
  public Schema schema() {
    return frame.schema;
  }

  /// The number of classes, or 0 if the network predicts values.
  public int classCount() {
    return frame.classCount();
  }

  /// The number of steps that the start was trained to adapt in.
  public int innerSteps() {
    return innerSteps;
  }

  /// The learning rate that the start was trained to adapt with.
  public double innerRate() {
    return innerRate;
  }

  /// A network for the task that some rows come from, after [#innerSteps] steps at [#innerRate].
  public ReptileNetwork adapt(Dataset rows) {
    return adapt(rows, innerSteps, innerRate);
  }

  /// A network for the task that some rows come from. Each step uses all of them, and the rate is
  /// halved whenever a step would make the fit to them worse.
  ///
  /// @throws DataException if the rows have other features or classes
  public ReptileNetwork adapt(Dataset rows, int steps, double rate) {
    Checks.atLeast("the number of steps", steps, 1);
    Checks.positive("the inner rate", rate);
    Schemas.requireAgreement(rows.schema(), schema());
    if (classCount() == 0 && !rows.schema().classNames().isEmpty()) {
      throw new DataException("the targets are classes, and the network predicts values");
    }
    NetworkRows task = new NetworkRows(frame, Examples.of(rows).withSchema(schema()));
    return new ReptileNetwork(frame, task.descend(parameters, steps, rate), innerSteps, innerRate);
  }

  /// The likeliest class, or the value of the target.
  public double predict(double[] row) {
    double[] outputs = outputs(row);
    return classCount() == 0 ? frame.value(outputs[0]) : Link.argmax(outputs);
  }

  /// The probability of each of the [#classCount] classes.
  ///
  /// @throws IllegalStateException if the targets are not classes
  public double[] probabilities(double[] row) {
    if (classCount() == 0) {
      throw new IllegalStateException("the network predicts values, not classes");
    }
    return outputs(row);
  }

  /// A copy of all weights: `weight:1` and `bias:1` for the first layer, and so on. A layer's
  /// weights lie unit by unit. The first layer takes the features in their own units, and the last
  /// gives a value in the target's.
  public Map<String, double[]> namedWeights() {
    return new NetworkWeights(frame).of(parameters);
  }

  /// This network with other [#namedWeights].
  ///
  /// @throws IllegalArgumentException if some are missing, unknown or of the wrong length
  public ReptileNetwork withNamedWeights(Map<String, double[]> weights) {
    return new ReptileNetwork(
        frame, new NetworkWeights(frame).parametersOf(weights), innerSteps, innerRate);
  }

  /// The network in a versioned form that later releases read.
  public byte[] toBytes() {
    return FORMAT.write(
        out -> {
          frame.write(out);
          out.writeDoubles(parameters);
          out.writeInt(innerSteps);
          out.writeDouble(innerRate);
        });
  }

  /// Writes [#toBytes] to a file, which appears whole or not at all.
  ///
  /// @throws UncheckedIOException if the file cannot be written
  public void save(Path file) {
    StateFormat.writeFile(file, toBytes());
  }

  private double[] outputs(double[] row) {
    RowChecks.finite(row, schema());
    return new Layers(frame.sizes).predict(parameters, frame.inputs(row), 0);
  }

  private static ReptileNetwork mix(List<ReptileNetwork> networks, double[] shares) {
    ReptileNetwork first = networks.getFirst();
    for (ReptileNetwork other : networks) {
      if (!other.schema().equals(first.schema())
          || !Arrays.equals(other.frame.sizes, first.frame.sizes)) {
        throw new IllegalArgumentException(
            "the networks cannot be averaged, as they differ in features, classes or layers");
      }
    }
    List<Map<String, double[]>> weights =
        networks.stream().map(ReptileNetwork::namedWeights).toList();
    return first.withNamedWeights(Soups.ofWeights().weighted(weights, shares).model());
  }

  private static ReptileNetwork read(StateReader in) {
    NetworkFrame frame = NetworkFrame.read(in);
    double[] parameters = in.readDoubles();
    in.require(
        parameters.length == Layers.parameterCount(frame.sizes),
        "its parameters do not fit its layers");
    return new ReptileNetwork(
        frame,
        parameters,
        Checks.atLeast("the number of steps", in.readInt(), 1),
        Checks.positive("the inner rate", in.readDouble()));
  }
}
