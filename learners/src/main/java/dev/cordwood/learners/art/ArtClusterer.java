package dev.cordwood.learners.art;

import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.support.RowChecks;
import java.nio.file.Path;
import java.util.List;

/// Finds clusters in a batch or a stream of rows, without being told how many. Clusters are
/// numbered from 0 as they appear, and keep their numbers. [Art#newClusterer] makes one.
///
/// It belongs to one thread at a time, for predictions too. A row of another width or with a value
/// that is not finite throws [dev.cordwood.trainer.DataException], and leaves it as it was.
public final class ArtClusterer {
  private static final StateFormat FORMAT = new StateFormat("art-clusterer", 1);

  private final ArtNetwork network;

  ArtClusterer(ArtNetwork network) {
    if (network.settings.method().needsClasses()) {
      throw new IllegalArgumentException(
          network.settings.method() + " needs classes, so it cannot cluster");
    }
    this.network = network;
  }

  /// Reads what [#save] wrote. It goes on exactly as the saved one would have.
  ///
  /// @throws dev.cordwood.trainer.DataException if the file is damaged, too new or of another
  ///   learner
  public static ArtClusterer load(Path file) {
    return StateFormat.readFile(file, ArtClusterer::fromBytes);
  }

  /// As [#load], from [#toBytes].
  public static ArtClusterer fromBytes(byte[] saved) {
    return FORMAT.read(
        saved,
        in -> {
          ArtNetwork network = ArtNetwork.read(in);
          for (int cluster = 0; cluster < network.categories.clusterCount(); cluster++) {
            in.require(network.categories.labelOf(cluster) == cluster, "a cluster is misnumbered");
          }
          return new ArtClusterer(network);
        });
  }

  /// Learns one row, and returns the cluster that it joined or started.
  public int learn(double[] row) {
    RowChecks.finite(row, schema());
    return network.learn(row, Art.NONE, 1);
  }

  /// Widens the ranges to hold some row-major rows, and learns them in order, `epochs` times over.
  /// Returns the cluster that each joined in the last epoch.
  public int[] learnAll(double[] rows, int epochs) {
    int unused = RowChecks.finiteRows(rows, schema().featureCount());
    return network.learnAll(rows, row -> Art.NONE, epochs);
  }

  /// The cluster that a row matches well enough, or [Art#NONE] for a row unlike all so far.
  ///
  /// @throws IllegalStateException if no row has been learned
  public int recognize(double[] row) {
    return clusterOf(row, false);
  }

  /// As [#recognize], but falls back on the best match.
  public int predict(double[] row) {
    return clusterOf(row, true);
  }

  /// The method that it learns by.
  public ArtMethod method() {
    return network.settings.method();
  }

  /// Its features.
  public Schema schema() {
    return network.schema;
  }

  /// The number of rows learned, each as often as it was.
  public long rowCount() {
    return network.rowCount();
  }

  /// The number of clusters.
  public int clusterCount() {
    return network.categories.clusterCount();
  }

  /// The number of boxes. The time for a row grows in step with it.
  public int categoryCount() {
    return network.categories.count();
  }

  /// The boxes, oldest first.
  public List<ArtCategory> categories() {
    return network.describe();
  }

  /// The settings and all that was learned, in a versioned form that later releases read.
  public byte[] toBytes() {
    return FORMAT.write(network::write);
  }

  /// Writes [#toBytes] to a file, which appears whole or not at all.
  public void save(Path file) {
    StateFormat.writeFile(file, toBytes());
  }

  private int clusterOf(double[] row, boolean fallBack) {
    if (rowCount() == 0) {
      throw new IllegalStateException("there are no clusters yet; learn a row first");
    }
    return network.labelOf(row, fallBack);
  }
}
