package dev.cordwood.table.read;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.Words;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/// A source's columns as the tree that [Source#members] makes of them.
public record NestedColumns(Source source) {
  /// Those that are no member of another.
  public List<Integer> outer() {
    BitSet inner = new BitSet();
    List<Integer> outer = new ArrayList<>();
    for (int column = 0; column < source.columnCount(); column++) {
      for (int member : source.members(column)) {
        inner.set(member);
      }
      if (!inner.get(column)) {
        outer.add(column);
      }
    }
    return outer;
  }

  /// The tree's leaves in order, without the subtrees of `except`.
  public List<Integer> flat(Collection<Integer> except, String tableName) {
    List<Integer> flat = new ArrayList<>();
    addFlat(outer(), new HashSet<>(except), flat);
    for (int column : flat) {
      if (!source.isFlat(column)) {
        throw new TableException(
            "%s, %s %s; leave it out with --ignore"
                .formatted(
                    tableName, Words.column(source.names(), column), source.whyNested(column)));
      }
    }
    return flat;
  }

  private void addFlat(List<Integer> columns, Set<Integer> except, List<Integer> flat) {
    for (int column : columns) {
      if (except.contains(column)) {
        continue;
      }
      List<Integer> members = source.members(column);
      if (members.isEmpty()) {
        flat.add(column);
      }
      addFlat(members, except, flat);
    }
  }
}
