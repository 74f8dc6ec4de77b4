package dev.cordwood.spark.rows;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/// Finds top-level columns by name, with the session's rule for case. A dot is part of a name.
public final class Columns {
  private static final int MAX_LISTED = 20;

  private Columns() {}

  public static boolean has(StructType schema, String name) {
    return find(schema, name).isPresent();
  }

  /// The column of this name.
  ///
  /// @throws IllegalArgumentException if there is no such column
  public static StructField field(StructType schema, String name) {
    return find(schema, name)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "there is no column '%s' among %s%s"
                        .formatted(
                            name,
                            Arrays.stream(schema.fieldNames()).limit(MAX_LISTED).toList(),
                            schema.size() > MAX_LISTED ? " and the rest" : "")));
  }

  public static List<DataType> types(StructType schema, List<String> names) {
    return names.stream().map(name -> field(schema, name).dataType()).toList();
  }

  /// Appends a column that holds no null.
  ///
  /// @throws IllegalArgumentException if there is such a column already
  public static StructType add(StructType schema, String name, DataType type) {
    if (has(schema, name)) {
      throw new IllegalArgumentException(
          "there is already a column '" + name + "'; rename it, or the stage's output");
    }
    return schema.add(name, type, false);
  }

  /// Just these columns, in Spark's own row format.
  public static JavaRDD<InternalRow> rows(Dataset<?> frame, List<StructField> fields) {
    Dataset<Row> chosen =
        frame.select(fields.stream().map(field -> named(field.name())).toArray(Column[]::new));
    if (PlannerAccess.isAllowed(frame.sparkSession())) {
      try {
        return chosen.queryExecution().toRdd().toJavaRDD();
      } catch (LinkageError unlinked) {
        PlannerAccess.warnOnce("rows reach training and metrics by Dataset.rdd", unlinked);
      }
    }
    int[] all = IntStream.range(0, fields.size()).toArray();
    return chosen.javaRDD().map(row -> ExternalRows.select(row, all));
  }

  public static Column named(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  private static Optional<StructField> find(StructType schema, String name) {
    boolean exact = SQLConf.get().caseSensitiveAnalysis();
    return Arrays.stream(schema.fields())
        .filter(field -> exact ? field.name().equals(name) : field.name().equalsIgnoreCase(name))
        .findFirst();
  }
}
