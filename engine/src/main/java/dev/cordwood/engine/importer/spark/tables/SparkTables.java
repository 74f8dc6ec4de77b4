package dev.cordwood.engine.importer.spark.tables;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/// Reads the Parquet files in a saved Spark model. It is a service, so that the engine itself needs
/// no Parquet library. An [IOException] says what is wrong with the content.
public interface SparkTables {
  /// The most values in one file of [#records].
  int MAX_STAGE_VALUES = 2_000_000;

  /// A file declares more than [#MAX_STAGE_VALUES], which a few compressed bytes can.
  final class TooManyValues extends IOException {
    private static final long serialVersionUID = 1;

    public TooManyValues(long count) {
      super("it has " + count + " values, and the limit is " + MAX_STAGE_VALUES);
    }
  }

  /// A row of `treesMetadata`.
  record TreeWeight(int tree, double weight) {}

  /// The rows of one file in `data`.
  List<SparkNode> nodes(Path file) throws IOException;

  /// The rows of one file in the `data` of any other stage. A struct is a map of its fields, and a
  /// map is a list of structs with a `key` and a `value`. A null field is left out.
  List<Map<String, Object>> records(Path file) throws IOException;

  /// The rows of one file in `treesMetadata`.
  List<TreeWeight> weights(Path file) throws IOException;
}
