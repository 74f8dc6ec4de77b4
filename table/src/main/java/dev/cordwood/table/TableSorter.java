package dev.cordwood.table;

import static java.util.Objects.requireNonNull;

import dev.cordwood.table.cells.Decoding;
import dev.cordwood.table.cells.Dialect;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.cells.Words;
import dev.cordwood.table.sort.KeyCensus;
import dev.cordwood.table.sort.KeyRule;
import dev.cordwood.table.sort.KeyedBatch;
import dev.cordwood.table.sort.MergeSort;
import dev.cordwood.table.sort.VerbatimWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/// Orders a table's rows by some of its columns, however large it is. Rows with equal keys keep
/// their order, and no cell is changed. A sorter is immutable settings.
///
/// ```java
/// try (Table table = Table.open(Path.of("events.csv"), TableOptions.detect())) {
///   TableSorter.builder().by(SortKey.ascending(table.column("at"))).build().write(table, out);
/// }
/// ```
///
/// Sorting counts as the table's one read, and no row is passed on before all have been read. It
/// throws [TableException] for bad content, and [java.io.UncheckedIOException] when the temporary
/// file cannot be kept.
public final class TableSorter {
  /// What a sort did.
  ///
  /// @param rowCount the number of rows
  /// @param runCount the sorted runs that went to disk; 0 when all rows fitted the budget
  /// @param passCount how often the runs were read and merged
  /// @param warnings doubts about the keys' columns, such as one that mixes numbers and text
  public record Summary(long rowCount, int runCount, int passCount, List<String> warnings) {}

  private static final int BATCH_CELLS = 1 << 12;

  /// Batches on their way are outside the budget, so a small one gets few of them.
  private static final long BYTES_PER_THREAD = 32 << 20;

  private static final int MAX_THREADS = 4;

  private final List<KeyRule> keys;
  private final long maxBytes;
  private final Path temporaryFolder;

  private TableSorter(Builder builder) {
    this.keys = List.copyOf(builder.keys);
    this.maxBytes = builder.maxBytes;
    this.temporaryFolder = builder.temporaryFolder;
  }

  /// Starts from the defaults, which each of the builder's methods names.
  public static Builder builder() {
    return new Builder();
  }

  /// Passes each row's cells to `sink`, in order. A nested column of Parquet is one cell of JSON,
  /// and its members are left out.
  public Summary sort(Table table, Consumer<? super List<String>> sink) {
    if (table.isSparse()) {
      throw new TableException(
          table.name() + " is LibSVM; only CSV, JSON and Parquet can be sorted");
    }
    List<KeyCensus> censuses = Stream.generate(KeyCensus::new).limit(keys.size()).toList();
    try (MergeSort rows = new MergeSort(maxBytes, temporaryFolder)) {
      read(table, rows, censuses);
      rows.finish(row -> sink.accept(row.cells()));
      return new Summary(
          rows.rowCount(), rows.runCount(), rows.passCount(), warnings(table, censuses));
    }
  }

  /// Writes the header, if there is one, and the sorted rows as UTF-8 text. The delimiter is the
  /// table's own, or a comma for JSON and Parquet. The stream is not closed.
  public Summary write(Table table, OutputStream out) throws IOException {
    VerbatimWriter writer = new VerbatimWriter(out, dialect(table));
    List<String> names =
        table.columnNames().isEmpty()
            ? List.of()
            : table.content.outerColumns().stream().map(table.columnNames()::get).toList();
    for (String name : names) {
      if (Decoding.isUndecoded(name)) {
        throw new TableException(
            table.name() + ": the name " + Words.quote(name) + " " + Decoding.NOT_UTF_8);
      }
    }
    try {
      if (!names.isEmpty()) {
        writer.write(names);
      }
      Summary summary = sort(table, writer::write);
      writer.flush();
      out.flush();
      return summary;
    } catch (VerbatimWriter.Failed failed) {
      throw failed.failure;
    }
  }

  private void read(Table table, MergeSort rows, List<KeyCensus> censuses) {
    List<Integer> outer = table.content.outerColumns();
    int width = outer.size();
    List<Integer> columns =
        Stream.concat(outer.stream(), keys.stream().map(KeyRule::column)).distinct().toList();
    List<KeyRule> inBatch =
        keys.stream().map(key -> key.at(columns.indexOf(key.column()))).toList();
    NumberParser numbers = dialect(table).numbers();
    int processors = Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors());
    table.read(
        columns.stream().map(Field::text).toList(),
        Math.ceilDiv(BATCH_CELLS, Math.max(width, 16)),
        Math.clamp(maxBytes / BYTES_PER_THREAD, 1, processors),
        batch -> new KeyedBatch(batch, width, inBatch, numbers),
        batch -> {
          batch.rows.forEach(rows::add);
          if (batch.fault != null) {
            throw new TableException(
                "%s, data row %d, %s: %s, or sort the column as text"
                    .formatted(
                        table.name(),
                        rows.rowCount() + 1,
                        Words.column(table.columnNames(), columns.get(batch.faultColumn)),
                        batch.fault.getMessage()),
                batch.fault);
          }
          for (int i = 0; i < keys.size(); i++) {
            censuses.get(i).add(batch.censuses.get(i));
          }
        });
  }

  private Dialect dialect(Table table) {
    for (KeyRule key : keys) {
      if (key.column() >= table.columnCount()) {
        throw new TableException(table.name() + " has no column " + (key.column() + 1));
      }
    }
    return table.content.dialect(
        keys.stream().filter(key -> key.type() != SortKey.Type.TEXT).map(KeyRule::column).toList());
  }

  private List<String> warnings(Table table, List<KeyCensus> censuses) {
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      String column = table.name() + ": " + Words.column(table.columnNames(), keys.get(i).column());
      censuses.get(i).warnings().forEach(warning -> warnings.add(column + " " + warning));
    }
    return List.copyOf(warnings);
  }

  /// The settings of a [TableSorter]. A value out of range throws [IllegalArgumentException] at
  /// once.
  public static final class Builder {
    private static final long LEAST_BYTES = 64 << 10;
    private static final long MOST_DEFAULT_BYTES = 1 << 30;

    private final List<KeyRule> keys = new ArrayList<>();
    private long maxBytes = Math.min(Runtime.getRuntime().maxMemory() / 4, MOST_DEFAULT_BYTES);
    private Path temporaryFolder = Path.of(System.getProperty("java.io.tmpdir"));

    private Builder() {}

    /// Adds a key, which orders the rows that all earlier keys leave equal.
    public Builder by(SortKey key) {
      keys.add(key.rule);
      return this;
    }

    /// The heap that rows may take before they go to disk, from 64 KiB up. The default is a quarter
    /// of the largest heap, and at most 1 GiB.
    public Builder maxBytes(long maxBytes) {
      if (maxBytes < LEAST_BYTES) {
        throw new IllegalArgumentException(
            "the memory budget must be at least 64 KiB, not " + Words.count(maxBytes, "byte"));
      }
      this.maxBytes = maxBytes;
      return this;
    }

    /// Where rows beyond the budget are kept. The default is `java.io.tmpdir`.
    public Builder temporaryFolder(Path temporaryFolder) {
      this.temporaryFolder = requireNonNull(temporaryFolder);
      return this;
    }

    /// Makes the sorter, which needs at least one key.
    public TableSorter build() {
      if (keys.isEmpty()) {
        throw new IllegalArgumentException("there is no key to sort by");
      }
      return new TableSorter(this);
    }
  }
}
