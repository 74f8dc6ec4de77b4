package dev.cordwood.data.incremental;

import dev.cordwood.data.TableListener;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.rows.FoundFeatures;
import dev.cordwood.data.rows.RereadableTable;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Schema;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/// The features of a new project, and the name of its target.
public record ProjectColumns(Schema schema, String target) {
  /// Those of a sample table. Labels are left to the chunks, so that they are numbered as they
  /// first occur.
  public static ProjectColumns of(
      TableSource source,
      String target,
      List<String> categorical,
      List<String> ignored,
      TableListener listener) {
    List<String> expected = NamedColumns.headerNames(Stream.of(target));
    try (RereadableTable sample = new RereadableTable(ProjectTables.expecting(expected, source));
        Table table = sample.open()) {
      ProjectTables.requireHeader(table);
      int targetColumn = NamedColumns.find(table, target);
      List<Integer> taken = new ArrayList<>(NamedColumns.findAll(table, ignored));
      taken.add(targetColumn);
      List<Integer> declared = NamedColumns.findAll(table, categorical);
      Set<Integer> labelled = new HashSet<>(table.findLabelColumns());
      labelled.addAll(declared);
      FoundFeatures found = FoundFeatures.of(sample, taken, labelled, 1, listener);
      found.doubts(declared).forEach(doubt -> listener.warn(sample.name + ": " + doubt));
      Schema schema = found.schema();
      for (int feature = 0; feature < schema.featureCount(); feature++) {
        schema = schema.isCategorical(feature) ? schema.withCategories(feature, List.of()) : schema;
      }
      return new ProjectColumns(schema, table.columnNames().get(targetColumn));
    }
  }
}
