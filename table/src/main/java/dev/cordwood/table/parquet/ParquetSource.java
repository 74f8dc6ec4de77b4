package dev.cordwood.table.parquet;

import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.parquet.format.FileBytes;
import dev.cordwood.table.parquet.format.Footer;
import dev.cordwood.table.parquet.format.ParquetFault;
import dev.cordwood.table.parquet.format.SchemaNode;
import dev.cordwood.table.parquet.format.ValueType.Meaning;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.ReadSettings;
import dev.cordwood.table.read.Selection;
import dev.cordwood.table.read.Source;
import dev.cordwood.table.read.StoredCells;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/// A Parquet file, of which only the columns in use are decoded. [ParquetColumns] says what its
/// columns are, and [GroupReader] how threads share the work.
public final class ParquetSource implements Source {
  private static final int FIRST_ROWS = 200;

  private final String name;
  private final ReadSettings settings;
  private final Closeable cleanup;
  private final FileBytes file;
  private final Footer footer;
  private final ParquetColumns columns;
  private final ReadResources resources = new ReadResources();
  private final Pass pass = new Pass();

  /// One read from the first row on.
  private final class Pass {
    private @Nullable GroupReader group;
    private int nextGroup;

    @Nullable Chunk next(Selection selection, int maxRows) {
      while (group == null || !group.hasNext()) {
        if (nextGroup == footer.groupCount()) {
          return null;
        }
        if (footer.rowCount(nextGroup++) > 0) {
          group = start(selection, maxRows);
        }
      }
      return group.next(maxRows);
    }

    long rowsCut() {
      return group == null ? 0 : group.rowsCut();
    }

    private GroupReader start(Selection selection, int maxRows) {
      NumberParser parser = settings.numberParser();
      PendingBatch.Context context = new PendingBatch.Context(name, names(), selection, parser);
      try {
        GroupFeeds feeds = new GroupFeeds(footer.group(nextGroup - 1), columns, context);
        return new GroupReader(feeds, rowsCut(), maxRows, resources);
      } catch (ParquetFault fault) {
        throw fault.in(name);
      }
    }
  }

  public ParquetSource(Path path, String name, ReadSettings settings, Closeable cleanup)
      throws IOException {
    this.name = name;
    this.settings = settings;
    this.cleanup = cleanup;
    this.file = new FileBytes(path);
    try {
      this.footer = new Footer(file);
      this.columns = new ParquetColumns(footer, settings);
    } catch (ParquetFault fault) {
      file.close();
      throw fault.in(name);
    }
  }

  @Override
  public List<String> names() {
    return columns.names();
  }

  @Override
  public int columnCount() {
    return names().size();
  }

  @Override
  public boolean isEmpty() {
    return footer.rowCount() == 0;
  }

  @Override
  public OptionalLong estimatedRowCount() {
    return OptionalLong.of(footer.rowCount());
  }

  @Override
  public boolean isFlat(int column) {
    return columns.get(column).nesting == Nesting.FLAT;
  }

  @Override
  public List<Integer> members(int column) {
    return columns.get(column).members;
  }

  @Override
  public List<String> namesWithoutShape() {
    return columns.namesWithoutShape();
  }

  @Override
  public String whyNested(int column) {
    return columns.whyNested(column);
  }

  @Override
  public StoredCells.Type storedType(int column) {
    SchemaNode field = columns.get(column).field;
    return new StoredField(field, footer, columns.get(column).isElement ? List.of() : field.path());
  }

  @Override
  public boolean isUntyped(int column) {
    return holds(column, Meaning.NULL);
  }

  @Override
  public boolean holdsIntegers(int column) {
    return holds(column, Meaning.INTEGER);
  }

  @Override
  public boolean holdsNumbers(int column) {
    return isFlat(column) && columns.get(column).field.type().isNumeric();
  }

  @Override
  public boolean holdsText(int column) {
    return holds(column, Meaning.TEXT);
  }

  @Override
  public boolean holdsBytes(int column) {
    return holds(column, Meaning.BYTES);
  }

  @Override
  public List<List<String>> firstCells(List<Integer> wanted) {
    List<ColumnRead> fields = new ArrayList<>();
    List<List<String>> cells = new ArrayList<>();
    for (int column : wanted) {
      fields.add(ColumnRead.text(column));
      cells.add(new ArrayList<>());
    }
    Selection texts = new Selection(fields, columnCount());
    Pass look = new Pass();
    for (Chunk chunk;
        !wanted.isEmpty()
            && look.rowsCut() < FIRST_ROWS
            && (chunk = look.next(texts, FIRST_ROWS)) != null; ) {
      CellBatch batch = chunk.decode();
      for (int i = 0; i < wanted.size(); i++) {
        for (int row = 0; row < batch.rowCount(); row++) {
          cells.get(i).add(batch.text(row, i));
        }
      }
    }
    return cells;
  }

  @Override
  public OptionalDouble progress() {
    return OptionalDouble.of((double) pass.rowsCut() / (double) Math.max(1, footer.rowCount()));
  }

  @Override
  public @Nullable Chunk next(Selection selection, int maxRows) {
    return pass.next(selection, maxRows);
  }

  @Override
  public void close() throws IOException {
    try (cleanup;
        file) {
      resources.closeAll();
    }
  }

  private boolean holds(int column, Meaning meaning) {
    return isFlat(column) && columns.get(column).field.type().meaning() == meaning;
  }
}
