package dev.cordwood.spark.folder;

import dev.cordwood.engine.importer.spark.tables.SparkNode;
import dev.cordwood.engine.importer.spark.tables.SparkTables;
import dev.cordwood.table.parquet.ParquetRecords;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// The tables of a saved Spark model.
public final class ParquetTables implements SparkTables {
  /// A row lacks a field that Spark writes, or has it with another type.
  private static final class Misfit extends RuntimeException {
    private static final long serialVersionUID = 1;

    Misfit(String what) {
      super("it lacks " + what + ", or has it with another type");
    }
  }

  /// For the service loader.
  public ParquetTables() {}

  /// An ensemble wraps each node in a row that names its tree.
  @Override
  public List<SparkNode> nodes(Path file) throws IOException {
    return read(
        file,
        Long.MAX_VALUE,
        row ->
            row.containsKey("treeID")
                ? node(whole(row, "treeID"), struct(row, "nodeData"))
                : node(0, row));
  }

  /// Goes by position, since releases name these columns differently.
  @Override
  public List<TreeWeight> weights(Path file) throws IOException {
    return read(
        file,
        Long.MAX_VALUE,
        row -> {
          List<?> names = List.copyOf(row.keySet());
          if (names.size() < 3) {
            throw new Misfit("the column of weights");
          }
          return new TreeWeight(whole(row, names.get(0)), real(row.get(names.get(2)), "a weight"));
        });
  }

  @Override
  public List<Map<String, Object>> records(Path file) throws IOException {
    return read(file, MAX_STAGE_VALUES, ParquetTables::withoutNulls);
  }

  private static <T> List<T> read(Path file, long maxValues, Function<Map<?, ?>, T> decoder)
      throws IOException {
    List<T> rows = new ArrayList<>();
    try {
      ParquetRecords.read(
          file,
          values -> {
            if (values > maxValues) {
              throw new TooManyValues(values);
            }
          },
          row -> rows.add(decoder.apply(row)));
    } catch (TooManyValues excess) {
      throw excess;
    } catch (IOException | Misfit failure) {
      String words = String.valueOf(failure.getMessage()).replaceAll("\\p{Cc}", "?");
      throw new IOException("it is not the Parquet that Spark writes (" + words + ")", failure);
    }
    return rows;
  }

  private static SparkNode node(int tree, Map<?, ?> node) {
    Map<?, ?> split = struct(node, "split");
    return new SparkNode(
        tree,
        whole(node, "id"),
        real(node.get("prediction"), "prediction"),
        reals(node, "impurityStats"),
        real(node.get("gain"), "gain"),
        new SparkNode.Test(
            whole(split, "featureIndex"),
            reals(split, "leftCategoriesOrThreshold"),
            whole(split, "numCategories"),
            whole(node, "leftChild"),
            whole(node, "rightChild")));
  }

  private static Map<?, ?> struct(Map<?, ?> fields, String name) {
    if (fields.get(name) instanceof Map<?, ?> struct) {
      return struct;
    }
    throw new Misfit(name);
  }

  private static int whole(Map<?, ?> fields, Object name) {
    if (fields.get(name) instanceof Long number && number == number.intValue()) {
      return number.intValue();
    }
    throw new Misfit(name.toString());
  }

  private static double real(@Nullable Object value, String what) {
    if (value instanceof Double number) {
      return number;
    }
    throw new Misfit(what);
  }

  private static double[] reals(Map<?, ?> fields, String name) {
    if (fields.get(name) instanceof List<?> list) {
      return list.stream().mapToDouble(element -> real(element, name)).toArray();
    }
    throw new Misfit(name);
  }

  private static Map<String, Object> withoutNulls(Map<?, ?> struct) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (Map.Entry<?, ?> field : struct.entrySet()) {
      if (field.getValue() != null) {
        fields.put(String.valueOf(field.getKey()), present(field.getValue()));
      }
    }
    return fields;
  }

  private static Object present(@Nullable Object value) {
    return switch (value) {
      case null -> throw new Misfit("an element of a list");
      case Map<?, ?> struct -> withoutNulls(struct);
      case List<?> list -> list.stream().map(ParquetTables::present).toList();
      default -> value;
    };
  }
}
