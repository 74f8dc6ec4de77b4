package dev.cordwood.data.rows;

import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.table.Table;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The columns that are not features, each by its name or by its number from 1.
public record TargetNames(
    List<String> targets,
    @Nullable String weight,
    @Nullable String group,
    @Nullable String era,
    List<String> offsets) {
  public TargetColumns find(Table table) {
    return new TargetColumns(
        NamedColumns.findEach(table, targets),
        find(weight, table),
        find(group, table),
        find(era, table),
        NamedColumns.findEach(table, offsets));
  }

  public Stream<String> all() {
    return Stream.of(
            targets.stream(),
            Stream.ofNullable(weight),
            Stream.ofNullable(group),
            Stream.ofNullable(era),
            offsets.stream())
        .flatMap(each -> each);
  }

  public TargetNames withoutEra() {
    return new TargetNames(targets, weight, group, null, offsets);
  }

  /// The names that mark a table's header.
  public List<String> headerNames() {
    return NamedColumns.headerNames(targets.stream());
  }

  private static int find(@Nullable String name, Table table) {
    return name == null ? -1 : NamedColumns.find(table, name);
  }
}
