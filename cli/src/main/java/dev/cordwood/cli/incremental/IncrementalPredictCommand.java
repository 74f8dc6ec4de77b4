package dev.cordwood.cli.incremental;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.ResultTable;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import dev.cordwood.table.TableWriter;
import dev.cordwood.trainer.incremental.IncrementalTree;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "predict",
    description = "Writes each row's label, with the counts and accuracy of the leaf that gave it.")
final class IncrementalPredictCommand implements Runnable {
  private static final int BATCH_CELLS = 1 << 16;
  private static final List<String> NUMBERS = List.of("leaf_correct", "leaf_rows", "leaf_accuracy");

  private final Streams streams;

  @Mixin private ProjectFolder project;

  @Parameters(index = "1", paramLabel = "DATA", description = "A table, or - for standard input.")
  private Path data;

  @Mixin private ResultTable results;
  @Mixin private TableInput input;

  IncrementalPredictCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    OutputFiles.requireNotAnInput(results.target, data);
    project.requireNotTheStore(results.target);
    project.useGrown(
        tree -> {
          TableOptions options = ProjectFolder.tableOptions(input, tree.schema().featureNames());
          try (Table table = TableInput.open(data, options, streams);
              Destination destination = Destination.open(results.target, streams)) {
            predict(tree, table, destination);
            destination.commit();
            table.warnings().forEach(streams::warn);
          }
        });
  }

  private void predict(IncrementalTree tree, Table table, Destination destination) {
    List<Field> fields = new ArrayList<>();
    for (int column : project.featureColumns(tree, table, TableInput.nameOf(data))) {
      fields.add(IncrementalCommand.field(tree.schema(), fields.size(), column));
    }
    List<Integer> kept = results.keptColumns(table);
    kept.forEach(column -> fields.add(Field.text(column)));
    TableWriter writer =
        destination.produce(out -> results.start(out, table, kept, List.of("label"), NUMBERS));
    table.read(
        fields,
        Math.ceilDiv(BATCH_CELLS, fields.size()),
        Runtime.getRuntime().availableProcessors(),
        batch -> encode(tree, batch, kept.size(), writer),
        part -> destination.write(_ -> writer.write(part)));
    destination.write(_ -> writer.finish());
  }

  private static TableWriter.Part encode(
      IncrementalTree tree, RowBatch batch, int keptCount, TableWriter writer) {
    List<String> classes = tree.schema().classNames();
    double[] values = new double[tree.schema().featureCount()];
    String[] labels = new String[batch.rowCount()];
    FloatBuffer numbers = FloatBuffer.allocate(batch.rowCount() * NUMBERS.size());
    for (int row = 0; row < batch.rowCount(); row++) {
      System.arraycopy(batch.values(), row * values.length, values, 0, values.length);
      IncrementalTree.Prediction leaf = tree.predict(values);
      labels[row] = classes.isEmpty() ? Integer.toString(leaf.label()) : classes.get(leaf.label());
      numbers.put((float) leaf.correct()).put((float) leaf.rowCount()).put((float) leaf.accuracy());
    }
    return writer.encode(
        batch.rowCount(),
        (row, column) -> column < keptCount ? batch.textOrNull(row, column) : labels[row],
        numbers.array());
  }
}
