package dev.cordwood.learners.odac;

import dev.cordwood.engine.model.Refusal;
import dev.cordwood.learners.fitting.NumericSchemas;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.support.RowChecks;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/// Keeps a tree of clusters of time series, which splits as it becomes sure that some move apart
/// and merges when their correlations change. Each row is one moment, with a value of each series.
///
/// ```java
/// Odac odac = Odac.builder(Schema.of(names)).build();
/// rows.forEach(odac::learn);
/// System.out.print(odac.tree().toText(2));
/// ```
///
/// It belongs to one thread at a time.
public final class Odac {
  private static final StateFormat FORMAT = new StateFormat("odac", 1);

  /// Leaves room for the sums of squares of any number of rows.
  private static final double MAX_MAGNITUDE = 1e100;

  private final Schema schema;
  private final OdacSettings settings;
  private final ClusterNode root;
  private long rowCount;

  private Odac(Schema schema, OdacSettings settings, ClusterNode root, long rowCount) {
    this.schema = schema;
    this.settings = settings;
    this.root = root;
    this.rowCount = rowCount;
  }

  /// Starts from the defaults, which each of the builder's methods names. The schema's features are
  /// the series.
  public static Builder builder(Schema schema) {
    return new Builder(schema);
  }

  /// Reads what [#save] wrote. It goes on exactly as the saved one would have.
  ///
  /// @throws DataException if the file is damaged, too new or of another learner
  public static Odac load(Path file) {
    return StateFormat.readFile(file, Odac::fromBytes);
  }

  /// As [#load], from [#toBytes].
  public static Odac fromBytes(byte[] saved) {
    return FORMAT.read(
        saved,
        in -> {
          Odac odac =
              new Odac(in.readSchema(), OdacSettings.read(in), ClusterNode.read(in), in.readLong());
          in.require(odac.root.hasAll(odac.schema.featureCount()), "the tree lacks a series");
          in.require(odac.rowCount >= 0, "its row count is " + odac.rowCount);
          return odac;
        });
  }

  /// Learns one row, in which NaN is missing. Returns whether the tree changed, as it does with the
  /// first row.
  ///
  /// @throws DataException if the row has another width or a value beyond ±1e100; nothing is then
  ///   learned
  public boolean learn(double[] row) {
    RowChecks.width(row, schema.featureCount());
    for (int series = 0; series < row.length; series++) {
      if (Math.abs(row[series]) > MAX_MAGNITUDE) {
        throw new DataException(
            "series %s is %s, and must be missing or from -1e100 to 1e100"
                .formatted(nameOf(series), row[series]));
      }
    }
    root.add(row);
    rowCount++;
    return (rowCount % settings.checkEvery() == 0 && root.check(settings)) || rowCount == 1;
  }

  /// The clusters now. Before the first split, one holds all series.
  public SeriesCluster tree() {
    List<String> names = schema.featureNames();
    return root.describe(names.isEmpty() ? Integer::toString : names::get);
  }

  /// The series.
  public Schema schema() {
    return schema;
  }

  /// The number of rows learned.
  public long rowCount() {
    return rowCount;
  }

  /// The settings and all that was learned, in a versioned form that later releases read.
  public byte[] toBytes() {
    return FORMAT.write(
        out -> {
          out.writeSchema(schema);
          settings.write(out);
          root.write(out);
          out.writeLong(rowCount);
        });
  }

  /// Writes [#toBytes] to a file, which appears whole or not at all.
  public void save(Path file) {
    StateFormat.writeFile(file, toBytes());
  }

  private String nameOf(int series) {
    List<String> names = schema.featureNames();
    return names.isEmpty() ? Integer.toString(series) : Refusal.quote(names.get(series));
  }

  /// The settings of an [Odac]. A value out of range throws [IllegalArgumentException] in [#build].
  public static final class Builder {
    private final Schema schema;
    private OdacRule rule = OdacRule.STANDARD;
    private double confidence = 0.9;
    private int checkEvery = 100;
    private double tieThreshold = 0.1;

    private Builder(Schema schema) {
      this.schema = schema;
    }

    /// The default is [OdacRule#STANDARD].
    public Builder rule(OdacRule rule) {
      this.rule = rule;
      return this;
    }

    /// How sure a split or a merge must be, between 0 and 1. The default is 0.9.
    public Builder confidence(double confidence) {
      this.confidence = confidence;
      return this;
    }

    /// The rows between tests for splits and merges. The default is 100.
    public Builder checkEvery(int rows) {
      this.checkEvery = rows;
      return this;
    }

    /// τ: once the bound is below this, a cluster may split although two pairs tie for the largest
    /// distance. The default is 0.1.
    public Builder tieThreshold(double tieThreshold) {
      this.tieThreshold = tieThreshold;
      return this;
    }

    /// A learner that has seen no row.
    ///
    /// @throws DataException if a series is categorical
    public Odac build() {
      NumericSchemas.require(schema, "ODAC");
      return new Odac(
          schema,
          new OdacSettings(rule, confidence, checkEvery, tieThreshold),
          new ClusterNode(IntStream.range(0, schema.featureCount()).toArray()),
          0);
    }
  }
}
