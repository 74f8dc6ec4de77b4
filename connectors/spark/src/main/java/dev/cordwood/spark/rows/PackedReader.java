package dev.cordwood.spark.rows;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/// All features in one column: a Spark ML vector, or an array of numbers.
///
/// What a sparse vector leaves out is 0 for every model. Spark stores a row as dense or sparse by
/// its count of zeros, and that choice must not change the row's score.
public final class PackedReader implements FeatureReader {
  // The fields of the struct that holds a vector.
  private static final int FORM = 0;
  private static final int SIZE = 1;
  private static final int INDICES = 2;
  private static final int VALUES = 3;
  private static final int FIELDS = 4;
  private static final byte SPARSE = 0;

  /// The entries that a sparse vector stores.
  public record Entries(ArrayData indices, ArrayData values) {}

  private final boolean vector;
  private final CellReader element;
  private final int ordinal;
  private final int featureCount;

  PackedReader(DataType type, int ordinal, int featureCount) {
    this.vector = !(type instanceof ArrayType);
    this.element =
        type instanceof ArrayType array
            ? CellReader.number("an array of features", array.elementType())
            : CellReader.DOUBLE;
    this.ordinal = ordinal;
    this.featureCount = featureCount;
  }

  /// Whether these are the types of a single vector or array column.
  public static boolean reads(List<DataType> types) {
    return types.size() == 1
        && (types.getFirst() instanceof ArrayType
            || types.getFirst().equals(SQLDataTypes.VectorType()));
  }

  /// The number of features in a field of a row that is not null.
  public static int width(InternalRow row, int ordinal, DataType type) {
    if (type instanceof ArrayType) {
      return row.getArray(ordinal).numElements();
    }
    InternalRow fields = row.getStruct(ordinal, FIELDS);
    return fields.getByte(FORM) == SPARSE
        ? fields.getInt(SIZE)
        : fields.getArray(VALUES).numElements();
  }

  @Override
  public void read(InternalRow row, double[] into, int at) {
    if (row.isNullAt(ordinal)) {
      Arrays.fill(into, at, at + featureCount, Double.NaN);
    } else if (!vector) {
      ArrayData values = row.getArray(ordinal);
      checkWidth(values.numElements());
      for (int feature = 0; feature < featureCount; feature++) {
        into[at + feature] = CellReader.read(element, values, feature);
      }
    } else {
      readVector(row.getStruct(ordinal, FIELDS), into, at);
    }
  }

  /// Null unless the row holds a sparse vector.
  public @Nullable Entries sparse(InternalRow row) {
    return vector && !row.isNullAt(ordinal) ? entries(row.getStruct(ordinal, FIELDS)) : null;
  }

  private void readVector(InternalRow fields, double[] into, int at) {
    Entries entries = entries(fields);
    if (entries == null) {
      ArrayData values = fields.getArray(VALUES);
      checkWidth(values.numElements());
      for (int feature = 0; feature < featureCount; feature++) {
        into[at + feature] = values.getDouble(feature);
      }
      return;
    }
    Arrays.fill(into, at, at + featureCount, 0);
    for (int entry = 0; entry < entries.values().numElements(); entry++) {
      into[at + entries.indices().getInt(entry)] = entries.values().getDouble(entry);
    }
  }

  private @Nullable Entries entries(InternalRow fields) {
    if (fields.getByte(FORM) != SPARSE) {
      return null;
    }
    checkWidth(fields.getInt(SIZE));
    Entries entries = new Entries(fields.getArray(INDICES), fields.getArray(VALUES));
    int count = entries.values().numElements();
    // A vector read from a file has not been through the checks of Spark's constructor.
    boolean sound = entries.indices().numElements() == count;
    for (int entry = 0; sound && entry < count; entry++) {
      sound = Integer.compareUnsigned(entries.indices().getInt(entry), featureCount) < 0;
    }
    if (!sound) {
      throw new IllegalArgumentException("a sparse vector's indices do not fit its size or values");
    }
    return entries;
  }

  private void checkWidth(int width) {
    if (width != featureCount) {
      throw new IllegalArgumentException(
          "a row has " + width + " features, and the model takes " + featureCount);
    }
  }
}
