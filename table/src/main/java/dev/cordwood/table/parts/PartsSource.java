package dev.cordwood.table.parts;

import static dev.cordwood.table.read.ReadFailures.unreadable;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.Dialect;
import dev.cordwood.table.read.ReadSettings;
import dev.cordwood.table.read.Selection;
import dev.cordwood.table.read.Source;
import dev.cordwood.table.read.StoredCells;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/// Many files as one table. Its columns are those of the first part that has rows, or for JSON of
/// all parts, and then the partitions. The next part is cut while the last is still being decoded,
/// so the threads do not wait between them.
public final class PartsSource implements Source {
  /// Opens one file.
  @FunctionalInterface
  public interface Opener {
    /// Null if it is blank.
    @Nullable Source open(Path file, ReadSettings settings) throws IOException;
  }

  private static final int MAX_NOTES = 5;

  private final long bytes;
  private final PartQueue queue;
  private final OpenPart first;
  private final ReadSettings laterSettings;
  private final boolean ignoresOtherColumns;

  /// The names of the columns that the files hold.
  private final List<String> stored;

  private final TableLayout layout;
  private final DeclaredTypes types;
  private final List<String> notes;
  private @Nullable OpenPart current;
  private @Nullable PartReader reader;

  public PartsSource(PartFiles files, String name, ReadSettings given, Opener opener) {
    this.bytes = files.bytes();
    this.notes = new ArrayList<>(files.notes);
    Partitions partitions = new Partitions(files.parts);
    this.ignoresOtherColumns = !given.neededNames.isEmpty();
    this.queue = new PartQueue(files.parts, opener);
    ReadSettings settings = given.copy();
    settings.neededNames = PartSurvey.notAmong(partitions.names, given.neededNames);
    settings.expectedNames = PartSurvey.notAmong(partitions.names, given.expectedNames);
    OpenPart withRows = PartSurvey.openFirst(queue, settings);
    OpenPart any = withRows != null ? withRows : new PartQueue(files.parts, opener).next(settings);
    if (any == null) {
      throw new TableException(name + " has only empty files");
    }
    this.first = any;
    this.current = any;
    try {
      this.laterSettings = PartSurvey.likeFirst(settings, any.source);
      this.stored =
          any.source.omitsEmptyColumns()
              ? PartSurvey.namesOfAll(any.source, queue, laterSettings)
              : any.source.names();
      List<String> lacking =
          stored.isEmpty() ? List.of() : PartSurvey.notAmong(stored, settings.neededNames);
      this.layout =
          TableLayout.of(
              any.source,
              stored,
              partitions.withThoseAbove(files.folder(), lacking),
              given.numberParser());
      this.types =
          new DeclaredTypes(any.source, () -> new PartQueue(files.parts, opener), laterSettings);
    } catch (RuntimeException failure) {
      any.close();
      throw failure;
    }
  }

  @Override
  public List<String> names() {
    return layout.names();
  }

  @Override
  public List<String> rawNames() {
    List<String> raw = new ArrayList<>(names());
    if (stored.equals(first.source.names())) {
      Collections.copy(raw, first.source.rawNames());
    }
    return raw;
  }

  @Override
  public String originOfNames() {
    return first.source.omitsEmptyColumns() ? "" : "the columns are those of " + first.name();
  }

  @Override
  public int columnCount() {
    return layout.columnCount();
  }

  @Override
  public List<List<String>> firstCells(List<Integer> columns) throws IOException {
    PartColumns found = columnsOf(first);
    List<Integer> inFirst =
        columns.stream()
            .filter(column -> layout.partitionOf(column) == null)
            .map(found::partColumn)
            .filter(column -> column != PartColumns.ABSENT)
            .toList();
    List<List<String>> cells = first.source.firstCells(inFirst);
    List<List<String>> all = new ArrayList<>();
    for (int column : columns) {
      String partition = layout.partitionOf(column);
      int at = inFirst.indexOf(found.partColumn(column));
      all.add(
          partition != null
              ? layout.partitions().values(partition)
              : at < 0 ? List.of() : cells.get(at));
    }
    return all;
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public boolean isSparse() {
    return first.source.isSparse();
  }

  @Override
  public int countFeatures() {
    int count = 0;
    for (OpenPart part; (part = current) != null; advance(part)) {
      try {
        count = Math.max(count, part.source.isSparse() ? part.source.countFeatures() : 0);
      } catch (IOException failure) {
        throw unreadable(part.name(), failure);
      }
    }
    return count;
  }

  @Override
  public OptionalLong estimatedRowCount() {
    double parts = (double) bytes / (double) Math.max(1, first.part.bytes());
    return first.source.estimatedRowCount().stream()
        .map(rows -> (long) ((double) rows * parts))
        .findFirst();
  }

  @Override
  public boolean isFlat(int column) {
    return !isOfFirst(column) || first.source.isFlat(column);
  }

  @Override
  public List<Integer> members(int column) {
    return isOfFirst(column) ? first.source.members(column) : List.of();
  }

  @Override
  public String whyNested(int column) {
    return first.source.whyNested(column);
  }

  @Override
  public StoredCells.@Nullable Type storedType(int column) {
    return typeOf(column).stored();
  }

  @Override
  public boolean holdsIntegers(int column) {
    String partition = layout.partitionOf(column);
    return partition != null
        ? layout.partitions().holdsIntegers(partition)
        : typeOf(column).isInteger();
  }

  @Override
  public boolean holdsText(int column) {
    return typeOf(column).isText();
  }

  @Override
  public boolean holdsBytes(int column) {
    return typeOf(column).isBytes();
  }

  @Override
  public Dialect dialect(Selection selection) {
    return first.source.dialect(selection);
  }

  @Override
  public OptionalDouble progress() throws IOException {
    OpenPart part = current;
    double unread =
        part == null ? 0 : (1 - part.source.progress().orElse(0)) * (double) part.part.bytes();
    return OptionalDouble.of(((double) queue.bytesPassed() - unread) / (double) Math.max(1, bytes));
  }

  @Override
  public @Nullable Chunk next(Selection selection, int maxRows) {
    for (OpenPart part; (part = current) != null; advance(part)) {
      PartReader own = reader != null ? reader : start(part, selection);
      reader = own;
      Chunk chunk = own.next(maxRows);
      if (chunk != null) {
        return chunk;
      }
    }
    return null;
  }

  @Override
  public void close() {
    try (queue) {
      first.close();
    }
  }

  private PartReader start(OpenPart part, Selection selection) {
    PartColumns columns = columnsOf(part);
    columns.requireSameTable(selection);
    PartReader started = new PartReader(part, columns, layout, selection);
    Optional<TableException> extra = columns.extra(layout.partitions().names);
    if (extra.isPresent() && !ignoresOtherColumns) {
      throw extra.get();
    }
    if (!part.source.omitsEmptyColumns()) {
      extra.ifPresent(misfit -> note(String.valueOf(misfit.getMessage())));
    }
    part.source.notes().forEach(note -> note("in " + part.part.name() + ", " + note));
    return started;
  }

  private void advance(OpenPart finished) {
    reader = null;
    current = null;
    finished.release();
    current = queue.nextWithRows(laterSettings);
  }

  private PartColumns columnsOf(OpenPart part) {
    return new PartColumns(part.source, part.name(), first.source, first.name(), stored);
  }

  private void note(String note) {
    if (notes.size() < MAX_NOTES) {
      notes.add(note);
    }
  }

  private DeclaredTypes.Type typeOf(int column) {
    return isOfFirst(column) ? types.of(column) : DeclaredTypes.Type.UNDECLARED;
  }

  /// Whether the first part declares the column's type, under the same number.
  private boolean isOfFirst(int column) {
    return layout.partitionOf(column) == null && !first.source.omitsEmptyColumns();
  }
}
