package dev.cordwood.cli.tables;

import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.data.Labels;
import java.util.Arrays;
import java.util.List;

/// All rows of a table of numbers, in memory.
///
/// @param values row-major
/// @param labels the targets and weights, and the tasks in the place of eras
@SuppressWarnings("ArrayRecordComponent")
public // Never compared.
record WholeTable(Schema schema, double[] values, Labels labels) {
  static WholeTable join(Schema schema, List<LabelledTable.Batch> batches) {
    float[] targets =
        Labels.joinFloats(batches.stream().map(LabelledTable.Batch::targets).toList());
    return new WholeTable(
        schema,
        batches.stream().flatMapToDouble(batch -> Arrays.stream(batch.values())).toArray(),
        new Labels(
            targets.length,
            targets,
            Labels.joinFloats(batches.stream().map(LabelledTable.Batch::weights).toList()),
            batches.stream().flatMapToInt(batch -> Arrays.stream(batch.eras())).toArray(),
            new int[0]));
  }

  public int rowCount() {
    return labels.rowCount();
  }

  /// Each row's task, numbered from 0.
  public int[] tasks() {
    return labels.eras();
  }

  public double[] row(int row) {
    int width = schema.featureCount();
    return Arrays.copyOfRange(values, row * width, (row + 1) * width);
  }

  public WholeTable select(List<Integer> rows) {
    return new WholeTable(
        schema,
        rows.stream().flatMapToDouble(row -> Arrays.stream(row(row))).toArray(),
        labels.select(rows.stream().mapToInt(Integer::intValue).toArray()));
  }

  public Dataset dataset() {
    Dataset rows = Dataset.of(values, schema.featureCount(), labels.targets()).withSchema(schema);
    return labels.weights().length == 0 ? rows : rows.withWeights(labels.weights());
  }
}
