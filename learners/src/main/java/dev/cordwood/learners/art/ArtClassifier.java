package dev.cordwood.learners.art;

import dev.cordwood.learners.fitting.Classes;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.stream.StreamingLearner;
import dev.cordwood.trainer.support.RowChecks;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/// Learns classes from a batch or a stream of rows, as boxes that each have one class. New classes
/// may appear at any time, unless the schema names them. [Art#newClassifier] makes one.
///
/// A row of weight `w` moves its box as far as `w` learning steps would, and counts `w` times in
/// [Linkage#WEIGHTED]. At the default learning rate of 1 a single step goes all the way, so weights
/// above 0 then have no other effect. Every value must be finite.
public final class ArtClassifier implements StreamingLearner {
  private static final StateFormat FORMAT = new StateFormat("art-classifier", 1);

  private ArtNetwork network;
  private int classCount;

  ArtClassifier(ArtNetwork network) {
    this.network = network;
    this.classCount = countClasses(network);
  }

  /// Reads what [#save] wrote. It goes on exactly as the saved one would have.
  ///
  /// @throws DataException if the file is damaged, too new or of another learner
  public static ArtClassifier load(Path file) {
    return StateFormat.readFile(file, ArtClassifier::fromBytes);
  }

  /// As [#load], from [#toBytes].
  public static ArtClassifier fromBytes(byte[] saved) {
    return FORMAT.read(saved, in -> new ArtClassifier(ArtNetwork.read(in)));
  }

  @Override
  public void learn(double[] row, double target, double weight) {
    RowChecks.finite(row, schema());
    RowChecks.weight(weight);
    int label = classOf(target, schema());
    if (weight > 0) {
      int unused = network.learn(row, label, weight);
      classCount = Math.max(classCount, label + 1);
    }
  }

  /// Widens the ranges to hold some row-major rows, and learns them in order, `epochs` times over.
  /// If one is refused, none is learned.
  public void learnAll(double[] rows, int[] classes, int epochs) {
    Classes.require(classes, RowChecks.finiteRows(rows, featureCount()), schema());
    int[] unused = network.learnAll(rows, row -> classes[row], epochs);
    classCount = countClasses(network);
  }

  /// The class of the box that a row matches well enough, or [Art#NONE] for a row unlike all so
  /// far.
  public int recognize(double[] row) {
    return network.labelOf(row, false);
  }

  /// As [#recognize], but falls back on the best match. It is [Art#NONE] only before the first row.
  @Override
  public double predict(double[] row) {
    return network.labelOf(row, true);
  }

  /// The method that it learns by.
  public ArtMethod method() {
    return network.settings.method();
  }

  @Override
  public Schema schema() {
    return network.schema;
  }

  /// The number of boxes. The time for a row grows in step with it.
  public int categoryCount() {
    return network.categories.count();
  }

  /// The boxes, oldest first.
  public List<ArtCategory> categories() {
    return network.describe();
  }

  @Override
  public int classCount() {
    return classCount;
  }

  @Override
  public long rowCount() {
    return network.rowCount();
  }

  @Override
  public void reset() {
    network = network.blank();
    classCount = countClasses(network);
  }

  @Override
  public byte[] toBytes() {
    return FORMAT.write(network::write);
  }

  @Override
  public void restore(byte[] saved) {
    ArtClassifier stored = fromBytes(saved);
    if (!Arrays.equals(blankBytes(), stored.blankBytes())) {
      throw new DataException("the saved learner has other settings, features or classes");
    }
    network = stored.network;
    classCount = stored.classCount;
  }

  int clusterCount() {
    return network.categories.clusterCount();
  }

  private byte[] blankBytes() {
    return FORMAT.write(network.blank()::write);
  }

  private static int countClasses(ArtNetwork network) {
    int count = Math.max(2, network.schema.classNames().size());
    for (int cluster = 0; cluster < network.categories.clusterCount(); cluster++) {
      count = Math.max(count, classOf(network.categories.labelOf(cluster), network.schema) + 1);
    }
    return count;
  }

  private static int classOf(double target, Schema schema) {
    return RowChecks.classOf(target, schema.classNames().size());
  }
}
