package dev.cordwood.learners.art2a;

import dev.cordwood.learners.art.Art;
import dev.cordwood.learners.art.FeatureRanges;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/// The clusters that [Art2aTrainer] found, and the rows in each. Rows and clusters count from 0. It
/// is immutable and thread-safe.
public final class Art2aResult {
  private static final StateFormat FORMAT = new StateFormat("art2a", 1);

  /// How the run went.
  record Course(float vigilance, int epochs, boolean converged, boolean overflowed) {}

  private final Schema schema;
  private final Directions directions;
  private final Prototypes prototypes;
  private final Membership membership;
  private final Course course;

  Art2aResult(
      Schema schema,
      Directions directions,
      Prototypes prototypes,
      Membership membership,
      Course course) {
    this.schema = schema;
    this.directions = directions;
    this.prototypes = prototypes;
    this.membership = membership;
    this.course = course;
  }

  /// Reads what [#save] wrote.
  ///
  /// @throws dev.cordwood.trainer.DataException if the file is damaged, too new or of another
  ///   learner
  public static Art2aResult load(Path file) {
    return StateFormat.readFile(file, Art2aResult::fromBytes);
  }

  /// As [#load], from [#toBytes].
  public static Art2aResult fromBytes(byte[] saved) {
    return FORMAT.read(saved, Art2aResult::read);
  }

  /// The features.
  public Schema schema() {
    return schema;
  }

  /// The vigilance of the run.
  public float vigilance() {
    return course.vigilance;
  }

  /// The number of passes over the rows.
  public int epochCount() {
    return course.epochs;
  }

  /// Whether the clusters had stopped turning in the last epoch.
  public boolean hasConverged() {
    return course.converged;
  }

  /// Whether a row needed a new cluster when no more were allowed. Every row is then in its nearest
  /// cluster, whatever the vigilance.
  public boolean hasOverflowed() {
    return course.overflowed;
  }

  /// The number of clusters, none of which is empty.
  public int clusterCount() {
    return prototypes.count();
  }

  /// The cluster of each row. It is [Art#NONE] for a row without a direction, which has the lowest
  /// value of every feature.
  public int[] clusters() {
    return membership.clusters();
  }

  /// The rows without a direction.
  public int[] unassignedRows() {
    int[] clusters = clusters();
    return IntStream.range(0, clusters.length).filter(row -> clusters[row] == Art.NONE).toArray();
  }

  /// The number of rows in a cluster.
  public int size(int cluster) {
    return membership.size(cluster);
  }

  /// A cluster's rows, in their order.
  public int[] members(int cluster) {
    return membership.members(cluster);
  }

  /// A cluster's rows, from the one nearest to its vector to the farthest.
  public int[] membersByNearness(int cluster) {
    return membership.ranked(cluster);
  }

  /// For each cluster, the row nearest to its vector.
  public int[] representatives() {
    return IntStream.range(0, clusterCount()).map(each -> membership.ranked(each)[0]).toArray();
  }

  /// A cluster's unit vector, over the scaled features.
  public float[] vector(int cluster) {
    return prototypes.get(Objects.checkIndex(cluster, clusterCount()));
  }

  /// A cluster's vector, stretched so that its components run from 0 to 1. If they are all equal,
  /// they are 1.
  public float[] scaledVector(int cluster) {
    float[] vector = vector(cluster);
    float[] sorted = vector.clone();
    Arrays.sort(sorted);
    float span = sorted[sorted.length - 1] - sorted[0];
    for (int feature = 0; feature < vector.length; feature++) {
      vector[feature] = span > 0 ? (vector[feature] - sorted[0]) / span : 1;
    }
    return vector;
  }

  /// The angle between two clusters, from 0 to 90 degrees.
  public double angle(int cluster, int other) {
    float cosine = Directions.dot(vector(cluster), vector(other));
    return cluster == other ? 0 : Math.toDegrees(StrictMath.acos(Math.min(1, cosine)));
  }

  /// Parts every cluster: its nearest rows train, and the rest test. `trainingShare`, between 0 and
  /// 1, is rounded down in each cluster, but to no less than one row. Unassigned rows are in
  /// neither set.
  public RowSplit split(double trainingShare) {
    // In decimal, since 0.29 times 100 is below 29 in binary.
    BigDecimal share = BigDecimal.valueOf(Checks.inside("the training share", trainingShare, 0, 1));
    List<Integer> training = new ArrayList<>();
    List<Integer> test = new ArrayList<>();
    for (int cluster = 0; cluster < clusterCount(); cluster++) {
      int[] rows = membersByNearness(cluster);
      int trained = Math.max(1, share.multiply(BigDecimal.valueOf(rows.length)).intValue());
      for (int rank = 0; rank < rows.length; rank++) {
        (rank < trained ? training : test).add(rows[rank]);
      }
    }
    return new RowSplit(training, test);
  }

  /// The cluster that a new row would join, or [Art#NONE] if it would start one or has no
  /// direction. Values are clipped to the ranges of the training rows.
  ///
  /// @throws dev.cordwood.trainer.DataException if the row has another width, or a value that is
  ///   not finite
  public int recognize(double[] row) {
    return clusterOf(row, false);
  }

  /// As [#recognize], but falls back on the nearest cluster for any row with a direction.
  public int predict(double[] row) {
    return clusterOf(row, true);
  }

  /// The whole result, in a versioned form that later releases read. It takes 8 bytes for each
  /// training row.
  public byte[] toBytes() {
    return FORMAT.write(this::write);
  }

  /// Writes [#toBytes] to a file, which appears whole or not at all.
  public void save(Path file) {
    StateFormat.writeFile(file, toBytes());
  }

  private int clusterOf(double[] row, boolean fallBack) {
    RowChecks.finite(row, schema);
    float[] direction = directions.of(row, 0);
    if (direction.length == 0) {
      return Art.NONE;
    }
    float[] cosines = new float[clusterCount()];
    int nearest = prototypes.nearest(direction, cosines);
    return fallBack || directions.resonates(direction, cosines[nearest], course.vigilance)
        ? nearest
        : Art.NONE;
  }

  private void write(StateWriter out) {
    out.writeSchema(schema);
    out.writeDoubles(directions.ranges().low());
    out.writeDoubles(directions.ranges().high());
    out.writeDouble(directions.threshold());
    out.writeList(
        IntStream.range(0, clusterCount()).mapToObj(this::vector).toList(), out::writeFloats);
    membership.write(out);
    out.writeDouble(course.vigilance);
    out.writeInt(course.epochs);
    out.writeBoolean(course.converged);
    out.writeBoolean(course.overflowed);
  }

  private static Art2aResult read(StateReader in) {
    Schema schema = in.readSchema();
    int width = schema.featureCount();
    FeatureRanges ranges = FeatureRanges.of(in.readDoubles(width), in.readDoubles(width));
    Directions directions = new Directions(ranges, (float) in.readDouble());
    Prototypes prototypes = new Prototypes(width);
    for (float[] vector : in.readList(in::readFloats)) {
      in.require(
          vector.length == width && Math.abs(Directions.dot(vector, vector) - 1) < 0.5,
          "a cluster has no unit vector");
      int unused = prototypes.add(vector);
    }
    in.require(prototypes.count() > 0, "it has no cluster");
    return new Art2aResult(
        schema,
        directions,
        prototypes,
        Membership.read(in, prototypes.count()),
        new Course((float) in.readDouble(), in.readInt(), in.readBoolean(), in.readBoolean()));
  }
}
