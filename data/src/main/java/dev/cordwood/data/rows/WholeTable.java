package dev.cordwood.data.rows;

import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.data.Labels;
import java.util.Arrays;
import java.util.List;

/// All rows of a table of numbers, in memory.
///
/// @param values row-major
/// @param labels the targets and weights, and the tasks in the place of eras
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record WholeTable(Schema schema, double[] values, Labels labels) {
  static WholeTable of(Schema schema, LabelledTable.Batch all) {
    return new WholeTable(
        schema,
        all.values(),
        new Labels(all.rowCount(), all.targets(), all.weights(), all.eras(), new int[0]));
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
