package dev.cordwood.learners.fitting;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.support.RowChecks;

/// Guards the methods that would take category codes for quantities.
public final class NumericSchemas {
  private NumericSchemas() {}

  /// Throws [DataException] if a feature is categorical.
  public static void require(Schema schema, String method) {
    for (int feature = 0; feature < schema.featureCount(); feature++) {
      if (schema.isCategorical(feature)) {
        throw new DataException(
            "%s is categorical, and %s takes only numbers; leave it out, or give each category a column of 0 and 1"
                .formatted(RowChecks.nameOf(schema, feature), method));
      }
    }
  }
}
