package dev.cordwood.data.explain;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.columns.FeatureMatcher;
import dev.cordwood.data.columns.ForestFeatures;
import dev.cordwood.data.columns.LabelOwners;
import dev.cordwood.data.support.Reservoir;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Matrix;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.model.CategorySplits;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.InvalidRowException;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.SparseEntries;
import dev.cordwood.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// A random sample of a table's rows, as a forest takes them. Those of LibSVM stay sparse.
public final class SampledRows {
  private static final int DEFAULT_ROWS = 2000;
  private static final int DEFAULT_CELLS = 4 << 20;
  private static final int MAX_BATCH_ROWS = 8192;
  private static final int MAX_BATCH_CELLS = 1 << 18;

  /// Some rows from the `first` on.
  record Batch(int first, int rowCount, Matrix rows) {}

  private final Forest forest;
  private final String tableName;
  private final BitSet categorical;

  /// The features whose labels the forest knows only by their hashes.
  private final List<Integer> hashed;

  private final List<ExplainedRow> rows;

  private SampledRows(
      Forest forest, Table table, FeatureMatcher matcher, OptionalInt count, int threads) {
    ForestFeatures features = new ForestFeatures(forest);
    List<Field> fields = new ArrayList<>(matcher.match(features, table, List.of()));
    this.forest = forest;
    this.tableName = table.name();
    this.categorical = CategorySplits.columnsOf(ForestAccess.modelOf(forest));
    features().categories().keySet().forEach(categorical::set);
    features().hashed().forEach(categorical::set);
    this.hashed =
        matcher.categoryCodes()
            ? List.of()
            : categorical.stream().filter(features::needsLabels).boxed().toList();
    hashed.forEach(feature -> fields.add(Field.text(fields.get(feature).column())));
    boolean staysSparse = table.isSparse() && hashed.isEmpty();
    int usual = Math.clamp(DEFAULT_CELLS / (staysSparse ? 1 : fields.size()), 1, DEFAULT_ROWS);
    Reservoir<ExplainedRow> sample = new Reservoir<>(count.orElse(usual));
    if (staysSparse) {
      table.readSparse(
          List.of(), MAX_BATCH_ROWS, threads, batch -> batch, batch -> offerEntries(batch, sample));
    } else {
      table.read(
          fields,
          Math.clamp(MAX_BATCH_CELLS / fields.size(), 1, MAX_BATCH_ROWS),
          threads,
          batch -> batch,
          batch -> offer(batch, table.isSparse(), sample));
    }
    this.rows = sample.rows();
  }

  /// Without a `count`, it takes as many rows as suit the table.
  public static SampledRows read(
      Forest forest,
      TableSource source,
      FeatureMatcher matcher,
      OptionalInt count,
      int threads,
      TableListener listener) {
    try (Table table = matcher.expectedIn(source, new ForestFeatures(forest), Stream.of()).open()) {
      Forest settled = LabelOwners.settle(forest, table, matcher, List.of(), listener);
      SampledRows sample = new SampledRows(settled, table, matcher, count, threads);
      if (sample.rows.isEmpty()) {
        throw new InputException(table.name() + " has no rows");
      }
      table.warnings().forEach(listener::warn);
      return sample;
    }
  }

  /// The feature of a name, or else of a number from 1.
  public int featureIndex(String given) {
    List<String> names =
        IntStream.range(0, forest.featureCount()).mapToObj(forest::featureName).toList();
    if (names.contains(given)) {
      return names.indexOf(given);
    }
    if (given.matches("[1-9]\\d{0,8}") && Integer.parseInt(given) <= names.size()) {
      return Integer.parseInt(given) - 1;
    }
    return IntStream.range(0, names.size())
        .filter(each -> names.get(each).replace(' ', '_').equalsIgnoreCase(given.replace(' ', '_')))
        .findFirst()
        .orElseThrow(
            () ->
                new SettingException(
                    "the model has no feature %s; it has %s"
                        .formatted(Refusal.quote(given), Refusal.quote(String.join(", ", names)))));
  }

  Forest forest() {
    return forest;
  }

  Features features() {
    return ForestAccess.modelOf(forest).metadata().features();
  }

  int rowCount() {
    return rows.size();
  }

  boolean isCategorical(int feature) {
    return categorical.get(feature);
  }

  /// Each row's value, with NaN for the forest's own marker of a missing one.
  double[] column(int feature) {
    double marker = forest.missingValue();
    return rows.stream()
        .mapToDouble(row -> row.value(feature, forest.absentValue()) + 0.0)
        .map(value -> (float) value == (float) marker ? Double.NaN : value)
        .toArray();
  }

  /// The label of a category's code, which some row has.
  String labelOf(int feature, double code) {
    if (hashed.contains(feature)) {
      return rows.stream()
          .filter(row -> row.value(feature, forest.absentValue()) == code)
          .map(row -> row.labels().get(hashed.indexOf(feature)))
          .findFirst()
          .orElseThrow();
    }
    List<String> labels = features().categories().getOrDefault(feature, List.of());
    if (labels.isEmpty()) {
      return Spellings.of(code);
    }
    return code >= 0 && code < labels.size() ? labels.get((int) code) : "(unseen)";
  }

  /// Passes on all rows, each after a `change`, in batches that keep them and their results small.
  void forEachBatch(int resultWidth, UnaryOperator<ExplainedRow> change, Consumer<Batch> taker) {
    int width = rows.getFirst().isSparse() ? 1 : forest.featureCount();
    int most = Math.max(1, 4 * MAX_BATCH_CELLS / Math.max(width, resultWidth));
    for (int first = 0; first < rows.size(); first += most) {
      List<ExplainedRow> some =
          rows.subList(first, Math.min(first + most, rows.size())).stream().map(change).toList();
      taker.accept(new Batch(first, some.size(), ExplainedRow.matrixOf(some)));
    }
  }

  float[] score(Scorer scorer, Batch batch) {
    float[] results = new float[batch.rowCount * scorer.outputWidth()];
    try {
      scorer.predict(batch.rows, results);
    } catch (InvalidRowException refused) {
      throw new InputException(
          "%s, line %d: %s"
              .formatted(
                  tableName, rows.get(batch.first + refused.row()).line(), refused.problem()));
    }
    return results;
  }

  private static void offerEntries(RowBatch batch, Reservoir<ExplainedRow> sample) {
    SparseEntries entries = batch.entries();
    for (int each = 0; each < batch.rowCount(); each++) {
      long line = batch.line(each);
      int start = entries.rowStarts()[each];
      int end = entries.rowStarts()[each + 1];
      sample.offer(
          () ->
              new ExplainedRow(
                  line,
                  Arrays.copyOfRange(entries.columns(), start, end),
                  Arrays.copyOfRange(entries.values(), start, end),
                  List.of()));
    }
  }

  private void offer(RowBatch batch, boolean isSparse, Reservoir<ExplainedRow> sample) {
    int width = forest.featureCount();
    double[] values = batch.values();
    for (int each = 0; each < batch.rowCount(); each++) {
      int row = each;
      int start = row * width;
      // Spreadsheets leave rows of bare separators at the end of a table.
      if (isSparse || !Arrays.stream(values, start, start + width).allMatch(Double::isNaN)) {
        sample.offer(
            () ->
                new ExplainedRow(
                    batch.line(row),
                    null,
                    Arrays.copyOfRange(values, start, start + width),
                    IntStream.range(0, hashed.size()).mapToObj(i -> batch.text(row, i)).toList()));
      }
    }
  }
}
