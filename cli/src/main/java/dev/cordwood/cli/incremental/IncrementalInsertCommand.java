package dev.cordwood.cli.incremental;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.LabelledTable;
import dev.cordwood.cli.tables.NamedColumns;
import dev.cordwood.cli.tables.RereadableTable;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.cli.tables.TargetOptions;
import dev.cordwood.table.Field;
import dev.cordwood.table.LabelSet;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.incremental.IncrementalTree;
import dev.cordwood.trainer.incremental.ProjectReport;
import dev.cordwood.trainer.support.RowChecks;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "insert", description = "Stores a table as one chunk, for the next update.")
final class IncrementalInsertCommand implements Runnable {
  private static final int BATCH_ROWS = 4096;

  private final Streams streams;

  @Mixin private ProjectFolder project;

  @Parameters(index = "1", paramLabel = "DATA", description = "A table, or - for standard input.")
  private Path data;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "Names the chunk. A name is accepted only once, so a retry adds no rows twice.")
  private String name = "";

  @Option(names = "--weight", paramLabel = "COLUMN", description = "How much each row counts.")
  private @Nullable String weight;

  @Option(names = "--update", description = "Update afterwards.")
  private boolean update;

  @Mixin private TableInput input;

  IncrementalInsertCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    project.use(
        tree -> {
          TableOptions options = ProjectFolder.tableOptions(input, tree.schema().featureNames());
          try (RereadableTable chunk = new RereadableTable(data, options, streams)) {
            ProjectReport.Chunk stored = insert(tree, chunk);
            streams.say("stored chunk %d with %d rows".formatted(stored.id(), stored.rowCount()));
          }
          if (update) {
            IncrementalCommand.tell(tree.update(), streams);
          }
        });
  }

  /// Reads the table twice: for its labels, and then for its rows.
  private ProjectReport.Chunk insert(IncrementalTree tree, RereadableTable chunk) {
    List<Integer> columns = chunk.look(table -> project.featureColumns(tree, table, chunk.name));
    int target = chunk.look(table -> table.column(tree.target()));
    int weights = chunk.look(table -> weight == null ? -1 : NamedColumns.find(table, weight));
    Schema schema = chunk.look(table -> withLabels(tree.schema(), table, columns, target));
    List<Field> features = new ArrayList<>();
    for (int feature = 0; feature < columns.size(); feature++) {
      features.add(IncrementalCommand.field(schema, feature, columns.get(feature)));
    }
    LabelledTable rows =
        new LabelledTable(
            chunk,
            features,
            new TargetOptions.Columns(List.of(target), weights, -1, -1),
            schema.classNames(),
            1);
    return tree.insert(
        name,
        sink ->
            rows.read(batch -> sink.accept(batch.dataset().withSchema(schema)))
                .forEach(streams::warn));
  }

  /// The project's schema, with this table's labels and classes in place of its own.
  private Schema withLabels(Schema known, Table table, List<Integer> columns, int target) {
    LabelSet classes = LabelSet.ofClasses(table);
    List<Field> fields = new ArrayList<>(List.of(classes.field(target)));
    Map<Integer, LabelSet> categories = new TreeMap<>();
    for (int feature = 0; feature < columns.size(); feature++) {
      if (known.isCategorical(feature)) {
        LabelSet labels = LabelSet.ofCategories(table);
        categories.put(feature, labels);
        fields.add(labels.field(columns.get(feature)));
      }
    }
    table.read(fields, BATCH_ROWS, 1, RowBatch::rowCount, _ -> {});
    Schema schema = known.withClasses(classes.sorted());
    if (schema.classNames().size() > RowChecks.MAX_CLASSES) {
      throw Failure.badInput(
          "%s has %d classes, and a tree takes up to %d"
              .formatted(
                  TableInput.nameOf(data), schema.classNames().size(), RowChecks.MAX_CLASSES));
    }
    for (Map.Entry<Integer, LabelSet> entry : categories.entrySet()) {
      schema = schema.withCategories(entry.getKey(), entry.getValue().sorted());
    }
    return schema;
  }
}
