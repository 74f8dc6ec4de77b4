package dev.cordwood.data.rows;

import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.Schema;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/// Finds features that look like ids. Trees learn such a column by heart, or learn the order of the
/// table from it, and neither helps with new rows.
final class IdColumns {
  /// Fewer rows than this may all differ by chance.
  private static final int MIN_ROWS = 30;

  private static final double MIN_DISTINCT_SHARE = 0.9;

  /// Such as `ID`, `customer_id`, `orderId`, `userid`, `order_no`, `RowNumber` or `row`, but not
  /// `paid` or `bid`. Pandas calls an index that it has read back `Unnamed: 0`.
  private static final Pattern ID_NAME =
      Pattern.compile(
          "(?i:.*(?<!pa|b)id|.*number|(.*[\\W_])?(key|no|nr|num|serial)\\.?|id[\\W_].*"
              + "|row|index|idx|unnamed: \\d+|#)|.*\\p{Ll}(I[dD]|No|Key)");

  private IdColumns() {}

  /// A warning for each feature that has a label of its own for nearly every row, or that is named
  /// like an id and has a whole number of its own in each of the `first` rows.
  static List<String> warnings(
      TrainingLayout layout, FeatureRows first, long rowCount, String tableName) {
    Schema schema = layout.schema();
    List<String> names = schema.featureNames();
    List<String> warnings = new ArrayList<>();
    for (int feature = 0;
        feature < first.width() && !first.isSparse() && rowCount >= MIN_ROWS;
        feature++) {
      boolean isId =
          schema.isCategorical(feature)
              ? schema.categories(feature).size() >= MIN_DISTINCT_SHARE * (double) rowCount
              : !names.isEmpty()
                  && !schema.valueFormats().containsKey(feature)
                  && ID_NAME.matcher(names.get(feature)).matches()
                  && hasOwnWholeNumbers(first, feature);
      if (isId) {
        int number = layout.columns().get(feature) + 1;
        warnings.add(
            "%s: column %d%s looks like an id, as nearly every row has a value of its own; leave it out with --ignore %2$d"
                .formatted(
                    tableName,
                    number,
                    names.isEmpty() ? "" : " (" + Refusal.quote(names.get(feature)) + ")"));
      }
    }
    return warnings;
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
