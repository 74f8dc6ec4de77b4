package dev.cordwood.table.parquet;

import dev.cordwood.table.parquet.format.FileBytes;
import dev.cordwood.table.parquet.format.Footer;
import dev.cordwood.table.parquet.format.ParquetFault;
import dev.cordwood.table.parquet.format.RowGroup;
import dev.cordwood.table.parquet.format.SchemaNode;
import dev.cordwood.table.parquet.format.ValueType;
import dev.cordwood.table.parquet.pages.DecodeBuffers;
import dev.cordwood.table.parquet.pages.LeafBuffers;
import dev.cordwood.table.parquet.pages.LeafCells;
import dev.cordwood.table.parquet.pages.LeafReader;
import dev.cordwood.table.parquet.pages.LeafValues;
import dev.cordwood.table.parquet.pages.ValueNumbers;
import dev.cordwood.table.parquet.pages.ValueText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/// A file's rows as plain objects, for tables that hold a model rather than data. A struct is a
/// `Map` in the order of its fields, in which a null field is null. A list or a map is a `List`,
/// and a value is a `Boolean`, `Long`, `Double` or `String`.
public final class ParquetRecords {
  /// Is told the number of entries in all columns, before any is decoded.
  public interface SizeCheck {
    void accept(long entries) throws IOException;
  }

  private static final int BATCH_ROWS = 1024;

  private ParquetRecords() {}

  /// Passes on each row in order.
  ///
  /// @throws IOException also if the file is not sound Parquet
  public static void read(Path path, SizeCheck sizeCheck, Consumer<Map<?, ?>> sink)
      throws IOException {
    try (FileBytes file = new FileBytes(path)) {
      Footer footer = new Footer(file);
      List<RowGroup> groups = new ArrayList<>();
      double entries = 0;
      for (int index = 0; index < footer.groupCount(); index++) {
        if (footer.rowCount(index) > 0) {
          groups.add(footer.group(index));
          for (SchemaNode leaf : footer.root().leaves()) {
            entries += (double) groups.getLast().chunk(leaf).entries();
          }
        }
      }
      sizeCheck.accept((long) entries);
      for (RowGroup group : groups) {
        readGroup(group, footer.root(), sink);
      }
    } catch (ParquetFault fault) {
      throw new IOException(fault.getMessage(), fault);
    }
  }

  private static void readGroup(RowGroup group, SchemaNode root, Consumer<Map<?, ?>> sink) {
    DecodeBuffers scratch = new DecodeBuffers(new LeafBuffers());
    List<LeafReader> readers = root.leaves().stream().map(l -> new LeafReader(group, l)).toList();
    List<LeafCells> leaves = readers.stream().map(unused -> new LeafCells()).toList();
    for (long left = group.rowCount(); left > 0; left -= BATCH_ROWS) {
      int rowCount = (int) Math.min(left, BATCH_ROWS);
      for (int leaf = 0; leaf < readers.size(); leaf++) {
        readers.get(leaf).read(rowCount, leaves.get(leaf), scratch);
      }
      FieldCells rows = new FieldCells("", root, leaves, rowCount);
      for (int row = 0; row < rowCount; row++) {
        if (rows.assemble(row, ParquetRecords::plain) instanceof Map<?, ?> fields) {
          sink.accept(fields);
        }
      }
    }
  }

  private static Object plain(ValueType type, LeafValues values, int index) {
    return switch (type.meaning()) {
      case BOOLEAN -> ValueNumbers.whole(type, values, index) != 0;
      case INTEGER -> ValueNumbers.whole(type, values, index);
      case HALF, FLOAT, DOUBLE -> ValueNumbers.at(type, values, index);
      default -> ValueText.at(type, values, index);
    };
  }
}
