package dev.cordwood.table.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.cells.BinaryCells;
import dev.cordwood.table.cells.CellLayout;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.cells.Words;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.Selection;
import dev.cordwood.table.read.Source;
import dev.hardwood.InputFile;
import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.metadata.RepetitionType;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.RowReader;
import dev.hardwood.schema.ColumnProjection;
import dev.hardwood.schema.SchemaNode;
import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A Parquet file. Its top-level fields are the columns, and only those in use are decoded.
public final class ParquetSource implements Source {
  private static final int STALL_MINUTES = 2;
  private static final int FIRST_ROWS = 200;
  private static final NumberParser NUMBERS = new NumberParser(NumberParser.Mark.POINT, false);

  /// A column in use: its place in the file and in the row reader, and its type when that is a
  /// plain number.
  private record Used(int column, int index, @Nullable PhysicalType plainType) {}

  /// The library is driven from here, so that a fault which makes it wait for ever can be cut
  /// short.
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(
          Thread.ofPlatform().daemon().name("cordwood-parquet").factory());

  private final String name;
  private final Closeable cleanup;
  private final Path path;
  private final InputFile input;
  private final ParquetFileReader file;
  private final List<SchemaNode> fields;
  private final List<String> names;
  private @Nullable RowReader rows;
  private List<Used> used = List.of();
  private long rowsRead;

  public ParquetSource(Path path, String name, Closeable cleanup) throws IOException {
    this.name = name;
    this.cleanup = cleanup;
    this.path = path;
    this.input = InputFile.of(path);
    try {
      this.file = ParquetFileReader.open(input);
      this.fields = file.getFileSchema().getRootNode().children();
      this.names = fields.stream().map(SchemaNode::name).toList();
      int leaves = file.getFileSchema().getColumnCount();
      if (leaves == 0
          || names.stream().anyMatch(Objects::isNull)
          || file.getFileMetaData().rowGroups().stream()
              .anyMatch(group -> group.columns().size() != leaves)) {
        throw new IOException("its schema does not describe its columns");
      }
    } catch (IOException | RuntimeException failure) {
      input.close();
      throw invalid(failure);
    }
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public int columnCount() {
    return names.size();
  }

  @Override
  public boolean isEmpty() {
    return file.getFileMetaData().numRows() == 0;
  }

  @Override
  public boolean isFlat(int column) {
    SchemaNode field = fields.get(column);
    return !(field instanceof SchemaNode.GroupNode)
        && field.repetitionType() != RepetitionType.REPEATED;
  }

  @Override
  public boolean holdsIntegers(int column) {
    PhysicalType type = plainType(column);
    return type == PhysicalType.INT32 || type == PhysicalType.INT64;
  }

  @Override
  public boolean holdsText(int column) {
    return fields.get(column) instanceof SchemaNode.PrimitiveNode field
        && field.logicalType() instanceof LogicalType.StringType;
  }

  @Override
  public boolean holdsBytes(int column) {
    PhysicalType type = plainType(column);
    return type == PhysicalType.BYTE_ARRAY || type == PhysicalType.FIXED_LEN_BYTE_ARRAY;
  }

  @Override
  public List<List<String>> firstCells(List<Integer> columns) throws IOException {
    try (ParquetSource again = new ParquetSource(path, name, () -> {})) {
      Selection texts =
          new Selection(columns.stream().map(ColumnRead::text).toList(), names.size());
      Chunk chunk = again.next(texts, FIRST_ROWS);
      if (chunk == null) {
        return Collections.nCopies(columns.size(), List.of());
      }
      CellBatch batch = chunk.decode();
      return IntStream.range(0, columns.size())
          .mapToObj(
              i ->
                  IntStream.range(0, batch.rowCount()).mapToObj(row -> batch.text(row, i)).toList())
          .toList();
    }
  }

  @Override
  public OptionalDouble progress() {
    return OptionalDouble.of(
        (double) rowsRead / (double) Math.max(1, file.getFileMetaData().numRows()));
  }

  /// The library decodes pages on threads of its own, so a chunk is already done when it is
  /// returned.
  @Override
  public @Nullable Chunk next(Selection selection, int maxRows) throws IOException {
    Future<@Nullable Chunk> chunk = worker.submit(() -> read(selection, maxRows));
    try {
      return chunk.get(STALL_MINUTES, TimeUnit.MINUTES);
    } catch (TimeoutException stalled) {
      throw invalid(new IOException("decoding stalled, so a page is probably damaged", stalled));
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", interrupted);
    } catch (ExecutionException failure) {
      throw failure.getCause() instanceof TableException own
          ? own
          : invalid(Objects.requireNonNullElse(failure.getCause(), failure));
    }
  }

  private @Nullable Chunk read(Selection selection, int maxRows) throws IOException {
    RowReader reader = rows != null ? rows : start(selection);
    CellBatch batch = new CellBatch(selection, maxRows);
    while (batch.rowCount() < maxRows && reader.hasNext()) {
      reader.next();
      if (rowsRead++ == 0) {
        locateColumns(reader, selection);
      }
      for (Used column : used) {
        store(reader, column, selection, batch);
      }
      batch.endRow(rowsRead);
    }
    return batch.rowCount() == 0 ? null : () -> batch;
  }

  @Override
  public void close() throws IOException {
    worker.shutdownNow();
    try (cleanup;
        file) {
      if (rows != null) {
        rows.close();
      }
    }
  }

  private IntStream selected(Selection selection) {
    return IntStream.range(0, names.size()).filter(column -> selection.targets(column).length > 0);
  }

  private RowReader start(Selection selection) throws IOException {
    for (int column : selected(selection).toArray()) {
      if (!isFlat(column)) {
        throw new TableException(
            name
                + ", "
                + Words.column(names, column)
                + " is nested; give each value a column of its own");
      }
    }
    String[] wanted = selected(selection).mapToObj(names::get).toArray(String[]::new);
    // A projection takes a dot for a step into a nested field.
    boolean projects =
        wanted.length > 0
            && Arrays.stream(wanted).noneMatch(each -> each.isBlank() || each.contains("."));
    ParquetPages.check(
        input,
        file.getFileMetaData(),
        projects ? new HashSet<>(List.of(wanted))::contains : unused -> true);
    rows =
        file.buildRowReader()
            .projection(projects ? ColumnProjection.columns(wanted) : ColumnProjection.all())
            .build();
    return rows;
  }

  private void locateColumns(RowReader reader, Selection selection) {
    Map<String, Integer> indexes = new HashMap<>();
    IntStream.range(0, reader.getFieldCount())
        .forEach(index -> indexes.put(reader.getFieldName(index), index));
    used =
        selected(selection)
            .mapToObj(
                column ->
                    new Used(
                        column, requireNonNull(indexes.get(names.get(column))), plainType(column)))
            .toList();
  }

  private @Nullable PhysicalType plainType(int column) {
    return fields.get(column) instanceof SchemaNode.PrimitiveNode field
            && (field.logicalType() == null
                || (field.logicalType() instanceof LogicalType.IntType type && type.isSigned()))
        ? field.type()
        : null;
  }

  private void store(RowReader reader, Used column, Selection selection, CellBatch batch) {
    int row = batch.rowCount();
    boolean isNull = reader.isNull(column.index());
    try {
      for (Selection.Target target : selection.targets(column.column())) {
        switch (target.field().kind()) {
          case NUMBER ->
              batch.setNumber(row, target.slot(), isNull ? Double.NaN : number(reader, column));
          case LABEL ->
              batch.setNumber(
                  row,
                  target.slot(),
                  isNull || isNaN(reader, column)
                      ? Double.NaN
                      : batch
                          .labelCells(names)
                          .code(text(reader, column), target.field(), CellLayout.NONE));
          case TEXT -> batch.setText(row, target.slot(), isNull ? null : text(reader, column));
        }
      }
    } catch (BadCell bad) {
      throw new TableException(
          name
              + ", row "
              + rowsRead
              + ", "
              + Words.column(names, column.column())
              + ": "
              + bad.getMessage(),
          bad);
    }
  }

  private boolean isNaN(RowReader reader, Used column) {
    return (column.plainType() == PhysicalType.DOUBLE || column.plainType() == PhysicalType.FLOAT)
        && Double.isNaN(number(reader, column));
  }

  private double number(RowReader reader, Used column) {
    int index = column.index();
    return switch (column.plainType()) {
      case DOUBLE -> reader.getDouble(index);
      case FLOAT -> reader.getFloat(index);
      case INT32 -> reader.getInt(index);
      case INT64 -> (double) reader.getLong(index);
      case null, default ->
          reader.getValue(index) instanceof Float half ? half : NUMBERS.parse(text(reader, column));
    };
  }

  private String text(RowReader reader, Used column) {
    boolean unsigned =
        fields.get(column.column()) instanceof SchemaNode.PrimitiveNode field
            && field.logicalType() instanceof LogicalType.IntType type
            && !type.isSigned();
    Object value = unsigned ? reader.getRawValue(column.index()) : reader.getValue(column.index());
    return switch (value) {
      case Integer whole when unsigned -> Integer.toUnsignedString(whole);
      case Long whole when unsigned -> Long.toUnsignedString(whole);
      case byte[] bytes -> BinaryCells.toText(bytes);
      case String unused when holdsBytes(column.column()) ->
          BinaryCells.toText(reader.getBinary(column.index()));
      case String text
          when text.contains("\uFFFD")
              && !Arrays.equals(text.getBytes(UTF_8), reader.getBinary(column.index())) ->
          BinaryCells.toText(reader.getBinary(column.index()));
      case BigDecimal decimal -> decimal.toPlainString();
      default -> value.toString();
    };
  }

  private TableException invalid(Throwable failure) {
    String cause = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    return new TableException(
        name + " cannot be read as Parquet: " + cause.replaceAll("\\p{Cc}", "?"), failure);
  }
}
