package dev.cordwood.data.verify;

import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.read.CellBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/// Where a row's parts are in a batch. Its numbers are the features, the offsets and then the
/// expected values. Its texts are the kept cells, the labels, and then any expected classes.
///
/// @param labelled the features whose labels are also read as text
/// @param classes the names that the expected cells hold; none if they hold numbers
record ComparedColumns(
    List<Field> features,
    List<Integer> offsets,
    List<Integer> expected,
    List<Integer> kept,
    List<Integer> labelled,
    List<String> classes) {

  List<Field> fields() {
    List<Field> fields = new ArrayList<>(features);
    offsets.forEach(column -> fields.add(Field.number(column)));
    kept.forEach(column -> fields.add(Field.text(column)));
    labelled.forEach(feature -> fields.add(Field.text(features.get(feature).column())));
    expected.forEach(
        column -> fields.add(classes.isEmpty() ? Field.number(column) : Field.text(column)));
    return fields;
  }

  double[] featuresOf(RowBatch batch, int firstRow, int rowCount) {
    return numbers(batch, firstRow, rowCount, 0, features.size());
  }

  double[] offsetsOf(RowBatch batch, int firstRow, int rowCount) {
    return numbers(batch, firstRow, rowCount, features.size(), offsets.size());
  }

  double[] expectedOf(RowBatch batch, int row) {
    if (classes.isEmpty()) {
      return numbers(batch, row, 1, features.size() + offsets.size(), expected.size());
    }
    int first = kept.size() + labelled.size();
    return IntStream.range(first, first + expected.size())
        .mapToDouble(
            text -> ExpectedColumns.classOf(CellBatch.of(batch).className(row, text), classes))
        .toArray();
  }

  /// Whether the row is only separators, as spreadsheets leave them.
  boolean isBlank(RowBatch batch, int row) {
    return Arrays.stream(expectedOf(batch, row)).allMatch(Double::isNaN)
        && IntStream.range(0, kept.size() + labelled.size())
            .allMatch(text -> batch.text(row, text).isBlank())
        && IntStream.range(0, features.size())
            .filter(feature -> !Double.isNaN(batch.values()[row * numberCount() + feature]))
            .allMatch(labelled::contains);
  }

  SampledRow copyOf(RowBatch batch, int row, long number, double[] actual) {
    Map<Integer, String> labels = new HashMap<>();
    for (int each = 0; each < labelled.size(); each++) {
      labels.put(labelled.get(each), batch.text(row, kept.size() + each));
    }
    return new SampledRow(
        number,
        IntStream.range(0, kept.size()).mapToObj(text -> batch.text(row, text)).toList(),
        featuresOf(batch, row, 1),
        labels,
        offsetsOf(batch, row, 1),
        expectedOf(batch, row),
        actual);
  }

  private int numberCount() {
    return features.size() + offsets.size() + (classes.isEmpty() ? expected.size() : 0);
  }

  private double[] numbers(RowBatch batch, int firstRow, int rowCount, int first, int width) {
    double[] part = new double[rowCount * width];
    for (int row = 0; row < rowCount; row++) {
      int start = (firstRow + row) * numberCount() + first;
      System.arraycopy(batch.values(), start, part, row * width, width);
    }
    return part;
  }
}
