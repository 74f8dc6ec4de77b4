package dev.cordwood.spark.scoring;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Scorer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/// A forest on the driver, as the bytes of its `.cord` file. It is broadcast once, however many
/// queries use it.
public final class SharedForest implements Serializable {
  private static final long serialVersionUID = 1;

  private final byte[] cord;
  private transient @Nullable SparkContext context;
  private transient @Nullable Broadcast<byte[]> broadcast;

  public SharedForest(Forest forest) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    forest.save(bytes);
    this.cord = bytes.toByteArray();
  }

  public OpenForest open() {
    return OpenForest.of(cord);
  }

  /// A forest for the caller to close.
  public Forest copy() {
    return Forest.load(cord);
  }

  public int fileBytes() {
    return cord.length;
  }

  public void write(OutputStream out) throws IOException {
    out.write(cord);
  }

  /// The type of a result's column.
  ///
  /// @throws IllegalArgumentException if the forest has no such result or rounds
  public DataType type(Result result, int rounds) {
    OpenForest open = open();
    if (result == Result.SHAP) {
      // Only planning finds out whether a forest can be explained.
      Scorer unused = open.scorer(result, rounds);
    } else if (rounds != 0) {
      Scorer.Builder unused = Scorer.builder(open.forest()).rounds(rounds);
    }
    return Query.typeOf(result.shape(open.forest()));
  }

  public Query query(SparkSession spark, Result result, int rounds) {
    DataType type = type(result, rounds);
    return new Query(broadcast(spark.sparkContext()), result, rounds, type);
  }

  private synchronized Broadcast<byte[]> broadcast(SparkContext current) {
    if (broadcast == null || !current.equals(context)) {
      broadcast = JavaSparkContext.fromSparkContext(current).broadcast(cord);
      context = current;
    }
    return broadcast;
  }
}
