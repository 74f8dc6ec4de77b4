package dev.cordwood.table.parts;

import dev.cordwood.table.read.ReadSettings;
import dev.cordwood.table.read.Source;
import dev.cordwood.table.read.StoredCells;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// The types that a table's files declare for their columns. A column has the type that the first
/// part gives it. But pandas writes a column without values as untyped, and then a later part says.
final class DeclaredTypes {
  record Type(
      StoredCells.@Nullable Type stored, boolean isInteger, boolean isText, boolean isBytes) {
    static final Type UNDECLARED = new Type(null, false, false, false);

    static Type of(Source source, int column) {
      return new Type(
          source.storedType(column),
          source.holdsIntegers(column),
          source.holdsText(column),
          source.holdsBytes(column));
    }
  }

  private final Source first;
  private final Supplier<PartQueue> allParts;
  private final ReadSettings settings;

  /// Found when first needed, since it may take opening every part.
  private @Nullable Map<Integer, Type> later;

  DeclaredTypes(Source first, Supplier<PartQueue> allParts, ReadSettings settings) {
    this.first = first;
    this.allParts = allParts;
    this.settings = settings;
  }

  /// `column` is one of the first part's.
  Type of(int column) {
    Type own = Type.of(first, column);
    if (!first.isUntyped(column)) {
      return own;
    }
    if (later == null) {
      later = findInLaterParts();
    }
    return later.getOrDefault(column, own);
  }

  private Map<Integer, Type> findInLaterParts() {
    Set<Integer> untyped = new TreeSet<>();
    IntStream.range(0, first.columnCount()).filter(first::isUntyped).forEach(untyped::add);
    Map<Integer, Type> found = new HashMap<>();
    try (PartQueue parts = allParts.get()) {
      for (OpenPart part;
          !untyped.isEmpty() && (part = parts.nextWithRows(settings)) != null;
          part.release()) {
        for (int column : List.copyOf(untyped)) {
          int own = part.source.names().indexOf(first.names().get(column));
          if (own >= 0 && !part.source.isUntyped(own)) {
            found.put(column, Type.of(part.source, own));
            untyped.remove(column);
          }
        }
      }
    }
    return found;
  }
}
