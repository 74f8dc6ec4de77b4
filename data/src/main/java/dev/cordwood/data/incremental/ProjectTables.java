package dev.cordwood.data.incremental;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.columns.SchemaFeatures;
import dev.cordwood.data.rows.LabelledTable;
import dev.cordwood.data.rows.RereadableTable;
import dev.cordwood.data.rows.TargetColumns;
import dev.cordwood.data.score.ResultLayout;
import dev.cordwood.data.score.ResultTable;
import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.Table;
import dev.cordwood.table.read.FoundLabels;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.incremental.IncrementalTree;
import dev.cordwood.trainer.incremental.ProjectReport;
import dev.cordwood.trainer.support.RowChecks;
import java.io.OutputStream;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// Reads tables for an incremental tree whose features have names.
public record ProjectTables(IncrementalTree tree) {
  private static final int SURVEY_BATCH_ROWS = 4096;
  private static final int BATCH_CELLS = 1 << 16;
  private static final List<String> LEAF_FACTS =
      List.of("leaf_correct", "leaf_rows", "leaf_accuracy");

  /// With these options a LibSVM file opens too, so that [#requireHeader] can say why it does not
  /// serve.
  static TableSource expecting(List<String> names, TableSource source) {
    return source.with(options -> options.expectNames(names).sparse(1, Double.NaN));
  }

  static void requireHeader(Table table) {
    if (table.columnNames().isEmpty()) {
      throw new InputException(table.name() + " has no header, and a project's columns need names");
    }
  }

  /// Stores a table as one chunk. `weight` names a column.
  public ProjectReport.Chunk insert(
      TableSource source, String name, @Nullable String weight, TableListener listener) {
    try (RereadableTable chunk =
        new RereadableTable(expecting(tree.schema().featureNames(), source))) {
      return insert(chunk, name, weight, listener);
    }
  }

  /// Reads the table twice: for its labels, and then for its rows.
  private ProjectReport.Chunk insert(
      RereadableTable chunk, String name, @Nullable String weight, TableListener listener) {
    List<Integer> columns = chunk.look(this::featureColumns);
    int target = chunk.look(table -> table.column(tree.target()));
    int weights = chunk.look(table -> weight == null ? -1 : NamedColumns.find(table, weight));
    Schema schema = chunk.look(table -> withLabels(tree.schema(), table, columns, target));
    List<Field> features = new ArrayList<>();
    for (int feature = 0; feature < columns.size(); feature++) {
      features.add(field(schema, feature, columns.get(feature)));
    }
    LabelledTable rows =
        new LabelledTable(
            chunk,
            features,
            new TargetColumns(List.of(target), weights, -1, -1, List.of()),
            schema.classNames(),
            1);
    return tree.insert(
        name,
        sink ->
            rows.read(batch -> sink.accept(batch.dataset().withSchema(schema)))
                .forEach(listener::warn));
  }

  /// The project's schema, with this table's labels and classes in place of its own.
  private Schema withLabels(Schema known, Table table, List<Integer> columns, int target) {
    FoundLabels classes = FoundLabels.ofClasses(table);
    List<Field> fields = new ArrayList<>(List.of(classes.field(target)));
    Map<Integer, FoundLabels> categories = new TreeMap<>();
    for (int feature = 0; feature < columns.size(); feature++) {
      if (known.isCategorical(feature)) {
        FoundLabels labels = FoundLabels.ofCategories(table);
        categories.put(feature, labels);
        fields.add(labels.field(columns.get(feature)));
      }
    }
    table.read(fields, SURVEY_BATCH_ROWS, 1, RowBatch::rowCount, unused -> {});
    Schema schema = known.withClasses(classes.sorted());
    if (schema.classNames().size() > RowChecks.MAX_CLASSES) {
      throw new InputException(
          "%s has %d classes, and a tree takes up to %d"
              .formatted(table.name(), schema.classNames().size(), RowChecks.MAX_CLASSES));
    }
    for (Map.Entry<Integer, FoundLabels> entry : categories.entrySet()) {
      schema = schema.withCategories(entry.getKey(), entry.getValue().sorted());
    }
    return schema;
  }

  /// Writes each row's label, with the counts and accuracy of the leaf that gave it.
  public void predict(
      TableSource source, ResultLayout layout, OutputStream out, TableListener listener) {
    try (Table table = expecting(tree.schema().featureNames(), source).open()) {
      List<Field> fields = new ArrayList<>();
      for (int column : featureColumns(table)) {
        fields.add(field(tree.schema(), fields.size(), column));
      }
      ResultTable results = new ResultTable(table, layout, List.of("label"), LEAF_FACTS, out);
      results.writeAll(
          fields,
          Math.ceilDiv(BATCH_CELLS, fields.size() + layout.keep().size()),
          Runtime.getRuntime().availableProcessors(),
          this::predict);
      table.warnings().forEach(listener::warn);
    }
  }

  private ResultTable.Results predict(RowBatch batch) {
    List<String> classes = tree.schema().classNames();
    double[] values = new double[tree.schema().featureCount()];
    String[] labels = new String[batch.rowCount()];
    FloatBuffer numbers = FloatBuffer.allocate(batch.rowCount() * LEAF_FACTS.size());
    for (int row = 0; row < batch.rowCount(); row++) {
      System.arraycopy(batch.values(), row * values.length, values, 0, values.length);
      IncrementalTree.Prediction leaf = tree.predict(values);
      labels[row] = classes.isEmpty() ? Integer.toString(leaf.label()) : classes.get(leaf.label());
      numbers.put((float) leaf.correct()).put((float) leaf.rowCount()).put((float) leaf.accuracy());
    }
    return new ResultTable.Results(row -> labels[row], numbers.array(), () -> {});
  }

  /// The table's column for each feature.
  private List<Integer> featureColumns(Table table) {
    requireHeader(table);
    return tree.schema().featureNames().stream().map(table::column).toList();
  }

  /// A categorical feature without labels has had no value yet, or only bare codes.
  private static Field field(Schema schema, int feature, int column) {
    if (!schema.isCategorical(feature)) {
      return Field.number(column);
    }
    return schema.categories(feature).isEmpty()
        ? Field.label(
            column, cell -> cell.matches("-?\\d+") ? Double.parseDouble(cell) : Double.NaN)
        : SchemaFeatures.labelField(column, schema.categories(feature));
  }
}
