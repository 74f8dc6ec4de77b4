package dev.cordwood.spark.rows;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.PipelineFacts;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.types.StructType;

/// Finds the columns that hold a forest's named features.
public final class FeatureColumns {
  private FeatureColumns() {}

  /// The columns that the forest names, or else the one that is `packed` with all features.
  public static List<String> chosenIn(StructType schema, Forest forest, String packed) {
    List<String> names = namesIn(schema, forest);
    // Beside a pipeline's inputs, `features` holds what its steps have already made of them.
    boolean mayBePacked = Columns.has(schema, packed) && !new PipelineFacts(forest).hasSteps();
    boolean byName =
        !names.isEmpty()
            && (!mayBePacked || names.stream().allMatch(name -> Columns.has(schema, name)));
    return byName ? names : List.of(packed);
  }

  /// A column for each feature, or for each vector of them. The schema may lack some.
  private static List<String> namesIn(StructType schema, Forest forest) {
    List<String> names = new ArrayList<>(forest.featureNames());
    if (names.stream().allMatch(name -> Columns.has(schema, name))) {
      return names;
    }
    // A vector of all features wins over columns whose names only resemble theirs.
    boolean mayBeRenamed = !Columns.has(schema, "features");
    for (String column : mayBeRenamed ? schema.fieldNames() : new String[0]) {
      int feature = featureOf(column, forest);
      if (feature >= 0 && !Columns.has(schema, names.get(feature))) {
        names.set(feature, column);
      }
    }
    return ElementNames.columnsOf(names);
  }

  /// A library may have renamed the column, as skl2onnx makes `a_b` of `a-b`.
  private static int featureOf(String column, Forest forest) {
    try {
      return forest.featureIndex(column);
    } catch (IllegalArgumentException e) {
      return -1;
    }
  }
}
