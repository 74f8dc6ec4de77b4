package dev.cordwood.spark.rows;

import java.math.BigDecimal;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.VectorUDT;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import scala.collection.Seq;
import scala.jdk.javaapi.CollectionConverters;

/// Turns the rows of Spark's public API into those of its data sources, which the readers here
/// take. It knows the types that a feature, a label or a result can have.
public final class ExternalRows {
  private static final VectorUDT VECTOR = new VectorUDT();

  private ExternalRows() {}

  /// The fields at `ordinals`, in that order.
  public static InternalRow select(Row row, int[] ordinals) {
    @Nullable Object[] values = new @Nullable Object[ordinals.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = internal(row.get(ordinals[i]));
    }
    return new GenericInternalRow(values);
  }

  public static @Nullable Object internal(@Nullable Object value) {
    return switch (value) {
      case null -> null;
      case Double number -> number;
      case Vector vector -> VECTOR.serialize(vector);
      case String text -> UTF8String.fromString(text);
      case BigDecimal decimal -> Decimal.apply(decimal);
      case Seq<?> items ->
          new GenericArrayData(
              CollectionConverters.asJava(items).stream().map(ExternalRows::internal).toArray());
      default -> value;
    };
  }
}
