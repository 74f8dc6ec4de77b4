package dev.cordwood.trainer.data;

import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// Compares schemas, and turns them into a forest's features.
public final class Schemas {
  /// The source of every forest that is trained here.
  public static final String SOURCE = "Cordwood";

  private Schemas() {}

  /// What `given` leaves unsaid, such as names or labels, agrees with anything.
  public static void requireAgreement(Schema given, Schema expected) {
    if (given.featureCount() != expected.featureCount()) {
      throw new DataException(
          "the data has "
              + given.featureCount()
              + " features, and "
              + expected.featureCount()
              + " are expected");
    }
    requireSame("feature names", given.featureNames(), expected.featureNames());
    requireSame("classes", given.classNames(), expected.classNames());
    for (int feature = 0; feature < given.featureCount(); feature++) {
      requireSame(
          "labels for feature " + feature, given.categories(feature), expected.categories(feature));
    }
  }

  public static Features features(Schema schema) {
    Map<Integer, List<String>> labels = new HashMap<>();
    for (int feature = 0; feature < schema.featureCount(); feature++) {
      if (!schema.categories(feature).isEmpty()) {
        labels.put(feature, schema.categories(feature));
      }
    }
    return new Features(
            schema.featureCount(),
            schema.featureNames(),
            labels,
            "",
            schema.absentValue() == 0,
            Set.of())
        .withFormats(schema.valueFormats());
  }

  private static void requireSame(String what, List<String> given, List<String> expected) {
    if (!given.isEmpty() && !expected.isEmpty() && !given.equals(expected)) {
      throw new DataException(
          "the data has other "
              + what
              + " than expected: "
              + Refusal.quote(given.toString())
              + " for "
              + Refusal.quote(expected.toString()));
    }
  }
}
