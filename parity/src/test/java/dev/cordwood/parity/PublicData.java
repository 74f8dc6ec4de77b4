package dev.cordwood.parity;

import dev.cordwood.table.Field;
import dev.cordwood.table.LabelSet;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import dev.cordwood.testkit.SharedFolder;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// A table from the `data` folder under `CORDWOOD_SHARED`, with its labels as codes in sorted
/// order.
final class PublicData {
  final Schema schema;

  private final List<double[]> rows = new ArrayList<>();
  private final List<String> names;
  private final int[] features;
  private final int target;

  /// Skips the test without the folder.
  PublicData(String file, String targetName) {
    Path path = SharedFolder.resolve("data", file);
    Map<Integer, LabelSet> sets = new HashMap<>();
    try (Table table = Table.open(path, TableOptions.detect())) {
      names = table.columnNames();
      table.findLabelColumns().forEach(column -> sets.put(column, new LabelSet()));
    }
    read(
        path,
        column -> sets.containsKey(column) ? sets.get(column).field(column) : Field.number(column));
    Map<Integer, List<String>> labels = new HashMap<>();
    sets.forEach((column, set) -> labels.put(column, set.sorted()));
    read(
        path,
        column ->
            labels.containsKey(column)
                ? Field.label(
                    column,
                    label ->
                        labels.get(column).contains(label)
                            ? labels.get(column).indexOf(label)
                            : Double.NaN)
                : Field.number(column));
    target = names.indexOf(targetName);
    features =
        IntStream.range(0, names.size())
            .filter(column -> column != target && !names.get(column).equals("era"))
            .toArray();
    Schema found = Schema.of(features.length);
    for (int feature = 0; feature < features.length; feature++) {
      found =
          labels.containsKey(features[feature])
              ? found.withCategories(feature, labels.get(features[feature]))
              : found;
    }
    schema = found;
  }

  double[] values(IntPredicate takes) {
    return chosen(takes)
        .flatMapToDouble(row -> Arrays.stream(features).mapToDouble(column -> row[column]))
        .toArray();
  }

  float[] targets(IntPredicate takes) {
    List<double[]> some = chosen(takes).toList();
    float[] targets = new float[some.size()];
    IntStream.range(0, targets.length).forEach(row -> targets[row] = (float) some.get(row)[target]);
    return targets;
  }

  Dataset dataset(IntPredicate takes) {
    return Dataset.of(values(takes), features.length, targets(takes)).withSchema(schema);
  }

  int[] eras() {
    return rows.stream().mapToInt(row -> (int) row[names.indexOf("era")]).toArray();
  }

  private Stream<double[]> chosen(IntPredicate takes) {
    return IntStream.range(0, rows.size()).filter(takes).mapToObj(rows::get);
  }

  private void read(Path path, IntFunction<Field> fieldOf) {
    int width = names.size();
    rows.clear();
    try (Table table = Table.open(path, TableOptions.detect())) {
      table.read(
          IntStream.range(0, width).mapToObj(fieldOf).toList(),
          1024,
          1,
          batch -> batch,
          batch ->
              IntStream.range(0, batch.rowCount())
                  .forEach(
                      row ->
                          rows.add(
                              Arrays.copyOfRange(batch.values(), row * width, (row + 1) * width))));
    }
  }
}
