package dev.cordwood.table.parts;

import static dev.cordwood.table.read.ReadFailures.unreadable;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.Dialect;
import dev.cordwood.table.parts.PartFiles.Part;
import dev.cordwood.table.read.ColumnNames;
import dev.cordwood.table.read.NestedNames;
import dev.cordwood.table.read.ReadSettings;
import dev.cordwood.table.read.Selection;
import dev.cordwood.table.read.Source;
import dev.cordwood.table.read.StoredCells;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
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

  private final PartFiles files;
  private final long bytes;
  private final Partitions partitions;
  private final PartQueue queue;
  private final OpenPart first;
  private final ReadSettings laterSettings;
  private final boolean ignoresOtherColumns;

  /// The names of the columns that the files hold.
  private final List<String> stored;

  private final PartReader.Layout layout;
  private final List<String> notes;
  private @Nullable OpenPart current;
  private @Nullable PartReader reader;

  public PartsSource(PartFiles files, String name, ReadSettings given, Opener opener) {
    this.files = files;
    this.bytes = files.bytes();
    this.notes = new ArrayList<>(files.notes);
    this.partitions = new Partitions(files.parts);
    this.ignoresOtherColumns = !given.neededNames.isEmpty();
    this.queue = new PartQueue(files.parts, opener);
    ReadSettings settings = given.copy();
    settings.neededNames = notAmong(partitions.names, given.neededNames);
    settings.expectedNames = notAmong(partitions.names, given.expectedNames);
    OpenPart withRows = openFirst(settings);
    OpenPart any = withRows != null ? withRows : new PartQueue(files.parts, opener).next(settings);
    if (any == null) {
      throw new TableException(name + " has only empty files");
    }
    this.first = any;
    this.current = any;
    try {
      this.laterSettings = likeFirst(settings, any.source);
      this.stored = any.source.omitsEmptyColumns() ? namesOfAll(settings) : any.source.names();
      this.layout = layout(any.source, stored, partitions.names, given);
    } catch (RuntimeException failure) {
      any.close();
      throw failure;
    }
  }

  /// A list that is null throughout the first part is as wide as in the next that has elements.
  private @Nullable OpenPart openFirst(ReadSettings settings) {
    OpenPart part = queue.nextWithRows(settings);
    if (part == null
        || part.source.omitsEmptyColumns()
        || part.source.namesWithoutShape().isEmpty()) {
      return part;
    }
    ReadSettings widened = settings.copy();
    try {
      Stream<String> elements = elementsInRest(part.source.namesWithoutShape(), settings).stream();
      widened.expectedNames = Stream.concat(settings.expectedNames.stream(), elements).toList();
    } finally {
      part.release();
    }
    return queue.again(widened);
  }

  private List<String> elementsInRest(List<String> lists, ReadSettings settings) {
    Set<String> unknown = new HashSet<>(lists);
    List<String> elements = new ArrayList<>();
    try (PartQueue rest = queue.rest()) {
      for (OpenPart part;
          !unknown.isEmpty() && (part = rest.nextWithRows(settings)) != null;
          part.release()) {
        Set<String> shown = new HashSet<>(unknown);
        part.source.namesWithoutShape().forEach(shown::remove);
        for (String name : part.source.names()) {
          String list = NestedNames.listOf(name);
          if (shown.contains(list)) {
            elements.add(name);
            unknown.remove(list);
          }
        }
      }
    }
    return elements;
  }

  private static List<String> notAmong(List<String> names, List<String> wanted) {
    ColumnNames found = new ColumnNames(names, names);
    return names.isEmpty()
        ? wanted
        : wanted.stream().filter(each -> found.matching(each).isEmpty()).toList();
  }

  /// A short part shows too little of whether its first row is a header.
  private static ReadSettings likeFirst(ReadSettings settings, Source first) {
    ReadSettings later = settings.copy();
    if (first.names().isEmpty()) {
      later.header = false;
    } else {
      later.expectedNames = first.names().stream().filter(name -> !name.isEmpty()).toList();
    }
    return later;
  }

  /// Looks into further parts until it has all names, or those that are needed.
  private List<String> namesOfAll(ReadSettings settings) {
    List<String> names = new ArrayList<>(first.source.names());
    Set<String> known = new HashSet<>(names);
    Set<String> shaped = new HashSet<>(namesWithShape(first.source));
    List<String> lacking = notAmong(namesWithShape(first.source), settings.neededNames);
    try (PartQueue rest = queue.rest()) {
      for (OpenPart part;
          (settings.neededNames.isEmpty() || !lacking.isEmpty())
              && (part = rest.nextWithRows(laterSettings)) != null;
          part.release()) {
        List<String> own = part.source.names();
        for (int column = 0; column < own.size(); column++) {
          if (known.add(own.get(column))) {
            names.add(column == 0 ? 0 : names.indexOf(own.get(column - 1)) + 1, own.get(column));
          }
        }
        shaped.addAll(namesWithShape(part.source));
        lacking = lacking.isEmpty() ? lacking : notAmong(namesWithShape(part.source), lacking);
      }
    }
    return names.stream()
        .filter(name -> shaped.contains(name) || !hasMembers(name, names))
        .toList();
  }

  private static List<String> namesWithShape(Source source) {
    Set<String> without = Set.copyOf(source.namesWithoutShape());
    return source.names().stream().filter(name -> !without.contains(name)).toList();
  }

  /// A key that is null throughout one part may be an object or an array in another.
  private static boolean hasMembers(String outer, List<String> names) {
    return names.stream().anyMatch(name -> NestedNames.isInside(name, outer));
  }

  /// A partition that the files hold too keeps their place for it. LibSVM has no room for any.
  private static PartReader.Layout layout(
      Source first, List<String> stored, List<String> partitionNames, ReadSettings settings) {
    List<String> names = new ArrayList<>(stored);
    List<String> partitions =
        new ArrayList<>(Collections.nCopies(Math.max(stored.size(), first.columnCount()), ""));
    for (String name : first.isSparse() ? List.<String>of() : partitionNames) {
      if (names.contains(name)) {
        partitions.set(names.indexOf(name), name);
      } else {
        partitions.add(name);
        names.addAll(stored.isEmpty() ? List.of() : List.of(name));
      }
    }
    return new PartReader.Layout(List.copyOf(names), partitions, settings.numberParser());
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
    return layout.partitions().size();
  }

  @Override
  public List<List<String>> firstCells(List<Integer> columns) throws IOException {
    PartColumns found = columnsOf(first);
    List<Integer> inFirst =
        columns.stream()
            .filter(column -> partitionOf(column) == null)
            .map(found::partColumn)
            .filter(column -> column != PartColumns.ABSENT)
            .toList();
    List<List<String>> cells = first.source.firstCells(inFirst);
    List<List<String>> all = new ArrayList<>();
    for (int column : columns) {
      String partition = partitionOf(column);
      int at = inFirst.indexOf(found.partColumn(column));
      all.add(partition != null ? valuesOf(partition) : at < 0 ? List.of() : cells.get(at));
    }
    return all;
  }

  private List<String> valuesOf(String partition) {
    List<String> values = new ArrayList<>();
    for (Part part : files.parts) {
      values.add(Objects.requireNonNullElse(Partitions.value(part, partition), ""));
    }
    return values;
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
    return isOfFirst(column) ? first.source.storedType(column) : null;
  }

  @Override
  public boolean holdsIntegers(int column) {
    String partition = partitionOf(column);
    return partition != null
        ? partitions.holdsIntegers(partition)
        : isOfFirst(column) && first.source.holdsIntegers(column);
  }

  @Override
  public boolean holdsText(int column) {
    return isOfFirst(column) && first.source.holdsText(column);
  }

  @Override
  public boolean holdsBytes(int column) {
    return isOfFirst(column) && first.source.holdsBytes(column);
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
    Optional<TableException> extra = columns.extra(partitions.names);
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

  private @Nullable String partitionOf(int column) {
    return layout.partitionOf(column);
  }

  /// Whether the first part declares the column's type, under the same number.
  private boolean isOfFirst(int column) {
    return partitionOf(column) == null && !first.source.omitsEmptyColumns();
  }
}
