package dev.cordwood.spark.folder;

import dev.cordwood.engine.importer.spark.tables.SparkNode;
import dev.cordwood.engine.importer.spark.tables.SparkTables;
import dev.hardwood.InputFile;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.RowReader;
import dev.hardwood.row.StructAccessor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/// The tables of a saved Spark model, read with Hardwood.
public final class ParquetTables implements SparkTables {
  private static final int STALL_MINUTES = 2;

  /// For the service loader.
  public ParquetTables() {}

  /// An ensemble wraps each node in a row that names its tree.
  @Override
  public List<SparkNode> nodes(Path file) throws IOException {
    return read(
        file,
        Long.MAX_VALUE,
        row ->
            row.getFieldName(0).equals("treeID")
                ? node(row.getInt("treeID"), row.getStruct("nodeData"))
                : node(0, row));
  }

  /// Goes by position, since releases name these columns differently.
  @Override
  public List<TreeWeight> weights(Path file) throws IOException {
    return read(file, Long.MAX_VALUE, row -> new TreeWeight(row.getInt(0), row.getDouble(2)));
  }

  @Override
  public List<Map<String, Object>> records(Path file) throws IOException {
    return read(file, MAX_STAGE_VALUES, ParquetRecords::fields);
  }

  private static SparkNode node(int tree, StructAccessor node) {
    StructAccessor split = node.getStruct("split");
    return new SparkNode(
        tree,
        node.getInt("id"),
        node.getDouble("prediction"),
        node.getList("impurityStats").doubles().toArray(),
        node.getDouble("gain"),
        new SparkNode.Test(
            split.getInt("featureIndex"),
            split.getList("leftCategoriesOrThreshold").doubles().toArray(),
            split.getInt("numCategories"),
            node.getInt("leftChild"),
            node.getInt("rightChild")));
  }

  /// Decodes on a thread of its own, since the library waits for ever on some damage.
  private static <T> List<T> read(Path file, long maxValues, Function<StructAccessor, T> decoder)
      throws IOException {
    FutureTask<List<T>> rows = new FutureTask<>(() -> decode(file, maxValues, decoder));
    Thread.ofPlatform().daemon().name("cordwood-spark-folder").start(rows);
    try {
      return rows.get(STALL_MINUTES, TimeUnit.MINUTES);
    } catch (TimeoutException stalled) {
      throw new IOException("decoding stalled", stalled);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while reading " + file, interrupted);
    } catch (ExecutionException failure) {
      Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
      if (cause instanceof TooManyValues excess) {
        throw excess;
      }
      if (cause instanceof OutOfMemoryError exhausted) {
        throw exhausted;
      }
      String words = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
      throw new IOException(
          "it is not the Parquet that Spark writes (" + words.replaceAll("\\p{Cc}", "?") + ")",
          cause);
    } finally {
      rows.cancel(true);
    }
  }

  private static <T> List<T> decode(Path file, long maxValues, Function<StructAccessor, T> decoder)
      throws IOException {
    InputFile input = InputFile.of(ByteBuffer.wrap(Files.readAllBytes(file)));
    try (ParquetFileReader parquet = ParquetFileReader.open(input)) {
      long values =
          parquet.getFileMetaData().rowGroups().stream()
              .flatMap(group -> group.columns().stream())
              .mapToLong(column -> column.metaData().numValues())
              .sum();
      if (values > maxValues) {
        throw new TooManyValues(values);
      }
      ParquetPages.check(input, parquet.getFileMetaData(), unused -> true);
      List<T> rows = new ArrayList<>();
      try (RowReader reader = parquet.rowReader()) {
        while (reader.hasNext()) {
          reader.next();
          rows.add(decoder.apply(reader));
        }
      }
      return rows;
    }
  }
}
