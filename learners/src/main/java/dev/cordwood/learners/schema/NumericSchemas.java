package dev.cordwood.learners.schema;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import java.util.List;

/// Guards the methods that would take category codes for quantities.
public final class NumericSchemas {
  private NumericSchemas() {}

  /// Throws [DataException] if a feature is categorical.
  public static void require(Schema schema, String method) {
    for (int feature = 0; feature < schema.featureCount(); feature++) {
      if (schema.isCategorical(feature)) {
        List<String> names = schema.featureNames();
        throw new DataException(
            "feature %s is categorical, and %s takes only numbers; leave it out, or give each category a column of 0 and 1"
                .formatted(names.isEmpty() ? feature : "'" + names.get(feature) + "'", method));
      }
    }
  }
}
