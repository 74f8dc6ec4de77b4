package dev.cordwood.data.rows;

import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.Schema;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/// Finds features that will not help with new rows: ids and free text, which trees learn by heart,
/// and [Leaks].
final class SuspectColumns {
  /// Fewer rows than this may all differ by chance.
  private static final int MIN_ROWS = 30;

  private static final int MIN_TEXTS = 100;
  private static final double MIN_DISTINCT_SHARE = 0.9;

  /// Such as `ID`, `customer_id`, `orderId`, `userid`, `order_no`, `RowNumber` or `row`, but not
  /// `paid` or `bid`. Pandas calls an index that it has read back `Unnamed: 0`.
  private static final Pattern ID_NAME =
      Pattern.compile(
          "(?i:.*(?<!pa|b)id|.*number|(.*[\\W_])?(key|no|nr|num|serial)\\.?|id[\\W_].*"
              + "|row|index|idx|unnamed: \\d+|#)|.*\\p{Ll}(I[dD]|No|Key)");

  private SuspectColumns() {}

  /// A warning for each id and each column of free text, as far as the `first` rows show.
  static List<String> warnings(
      TrainingLayout layout, FeatureRows first, long rowCount, String tableName) {
    List<String> warnings = new ArrayList<>();
    for (int feature = 0;
        feature < first.width() && !first.isSparse() && rowCount >= MIN_ROWS;
        feature++) {
      boolean isId = isId(layout.schema(), feature, first, rowCount);
      if (isId || isFreeText(layout.schema(), feature, first, rowCount)) {
        warnings.add(
            "%s: %s looks like %s; leave it out with --ignore %d"
                .formatted(
                    tableName,
                    nameOf(layout, feature),
                    isId
                        ? "an id, as nearly every row has a value of its own"
                        : "free text, as few of its cells are alike",
                    layout.columns().get(feature) + 1));
      }
    }
    return warnings;
  }

  /// A note for each of the [Leaks]. It is no warning, since a task may simply be that easy.
  static List<String> notes(TrainingLayout layout, LabelledTable.Batch first) {
    Schema schema = layout.schema();
    Leaks leaks = new Leaks(first, schema.classNames().size());
    return IntStream.range(0, first.features().isSparse() ? 0 : first.width())
        .filter(feature -> leaks.givesTargetAway(feature, schema.isCategorical(feature)))
        .mapToObj(
            feature ->
                "%s alone gives the target away; if it is known only after the outcome, leave it out with --ignore %d"
                    .formatted(nameOf(layout, feature), layout.columns().get(feature) + 1))
        .toList();
  }

  private static String nameOf(TrainingLayout layout, int feature) {
    List<String> names = layout.schema().featureNames();
    return "column "
        + (layout.columns().get(feature) + 1)
        + (names.isEmpty() ? "" : " (" + Refusal.quote(names.get(feature)) + ")");
  }

  private static boolean isId(Schema schema, int feature, FeatureRows first, long rowCount) {
    if (schema.isCategorical(feature)) {
      return schema.categories(feature).size() >= MIN_DISTINCT_SHARE * (double) rowCount;
    }
    return !schema.featureNames().isEmpty()
        && !schema.valueFormats().containsKey(feature)
        && ID_NAME.matcher(schema.featureNames().get(feature)).matches()
        && hasOwnWholeNumbers(first, feature);
  }

  /// Notes are mostly left empty, so only the filled cells count.
  private static boolean isFreeText(Schema schema, int feature, FeatureRows first, long rowCount) {
    List<String> labels = schema.categories(feature);
    if (labels.size() < MIN_TEXTS) {
      return false;
    }
    long filled =
        IntStream.range(0, first.rowCount())
            .filter(row -> !Double.isNaN(first.values()[row * first.width() + feature]))
            .count();
    return filled > 0
        && 2.0 * labels.size() / (double) rowCount > (double) filled / first.rowCount()
        && 2 * labels.stream().filter(label -> label.contains(" ")).count() > labels.size();
  }

  private static boolean hasOwnWholeNumbers(FeatureRows rows, int feature) {
    Set<Double> seen = new HashSet<>();
    for (int at = feature; at < rows.values().length; at += rows.width()) {
      if (Spellings.isWhole(rows.values()[at])) {
        seen.add(rows.values()[at]);
      }
    }
    return seen.size() >= MIN_DISTINCT_SHARE * rows.rowCount();
  }
}
