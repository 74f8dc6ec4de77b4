package dev.cordwood.trainer.incremental;

import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.labels.StoredLabels;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.data.Schemas;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.RowChecks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/// A project's schema as it grows. A label gets the next code when it first occurs, and keeps it.
final class Vocabulary {
  private Schema schema;

  /// The features that have held codes without labels, and so can never have any.
  private final BitSet unlabelled;

  /// Above 0 once classes have come as numbers without names.
  private int unnamedClasses;

  Vocabulary(Schema schema) {
    this(schema, new BitSet(), 0);
    RowChecks.classOf(Math.max(0, schema.classNames().size() - 1));
  }

  private Vocabulary(Schema schema, BitSet unlabelled, int unnamedClasses) {
    this.schema = schema;
    this.unlabelled = unlabelled;
    this.unnamedClasses = unnamedClasses;
  }

  Schema schema() {
    return schema;
  }

  int classCount() {
    return Math.max(unnamedClasses, schema.classNames().size());
  }

  /// Passes on rows in the project's codes, without those of weight 0.
  void admit(RawRows rows, RowList.Visitor sink) {
    requireShape(rows);
    int width = schema.featureCount();
    Map<Integer, Codes> categories = new TreeMap<>();
    for (int feature = 0; feature < width; feature++) {
      if (schema.isCategorical(feature)) {
        categories.put(
            feature,
            new Codes(
                RowChecks.nameOf(schema, feature),
                rows.schema().categories(feature),
                schema.categories(feature),
                unlabelled.get(feature)));
      }
    }
    Codes classes =
        new Codes(
            "the target", rows.schema().classNames(), schema.classNames(), unnamedClasses > 0);
    double[] row = new double[width];
    for (int at = 0; at < rows.rowCount(); at++) {
      if (rows.labels().weight(at) == 0) {
        continue;
      }
      try {
        for (int feature = 0; feature < width; feature++) {
          // Adding zero turns -0 into 0.
          row[feature] = rows.values().value(at, feature) + 0.0;
        }
        categories.forEach((feature, codes) -> row[feature] = codes.translate(row[feature]));
        int label = RowChecks.classOf(classes.translate(rows.labels().targets()[at]));
        unnamedClasses = classes.bare ? Math.max(unnamedClasses, Math.max(2, label + 1)) : 0;
        sink.visit(row, label, rows.labels().weight(at));
      } catch (DataException bad) {
        throw new DataException("row " + (at + 1) + ": " + bad.getMessage());
      }
    }
    categories.forEach(
        (feature, codes) -> {
          schema = schema.withCategories(feature, codes.known);
          unlabelled.set(feature, codes.bare);
        });
    schema = schema.withClasses(classes.known);
  }

  void write(StateWriter out) {
    out.writeSchema(schema);
    out.writeBytes(unlabelled.toByteArray());
    out.writeInt(unnamedClasses);
  }

  static Vocabulary read(StateReader in) {
    return new Vocabulary(in.readSchema(), BitSet.valueOf(in.readBytes()), in.readInt());
  }

  private void requireShape(RawRows rows) {
    List<String> names = schema.featureNames();
    List<String> given = rows.schema().featureNames();
    Schemas.requireAgreement(
        given.isEmpty() ? Schema.of(rows.schema().featureCount()) : Schema.of(given),
        names.isEmpty() ? Schema.of(schema.featureCount()) : Schema.of(names));
    for (int feature = 0; feature < schema.featureCount(); feature++) {
      if (rows.schema().isCategorical(feature) && !schema.isCategorical(feature)) {
        throw new DataException(
            RowChecks.nameOf(schema, feature) + " is numeric in the project, but not in the chunk");
      }
    }
    Labels labels = rows.labels();
    if (labels.width() != 1 || labels.eras().length > 0 || labels.groups().length > 0) {
      throw new DataException("an incremental tree takes one target, and no eras or groups");
    }
  }

  /// Turns one column's codes in a batch into the project's. Without labels they are taken to be
  /// the project's already.
  private static final class Codes {
    private final String name;
    private final List<String> given;
    private final List<String> known;
    private final StoredLabels earlier;
    private final int[] translated;
    private boolean bare;

    Codes(String name, List<String> given, List<String> known, boolean bare) {
      if (bare && !given.isEmpty()) {
        throw new DataException(name + " has labels, and earlier chunks had bare codes for it");
      }
      this.name = name;
      this.given = given;
      this.known = new ArrayList<>(known);
      this.earlier = StoredLabels.of(given.isEmpty() ? List.of() : known);
      this.translated = new int[given.size()];
      this.bare = bare;
      Arrays.fill(translated, -1);
    }

    double translate(double value) {
      if (Double.isNaN(value)) {
        return value;
      }
      int count = given.isEmpty() ? known.size() : given.size();
      boolean whole = value == Math.rint(value) && Double.isFinite(value);
      if (!whole || (count > 0 && (value < 0 || value >= count))) {
        throw new DataException(
            "%s is %s, and takes whole numbers%s"
                .formatted(
                    name, Spellings.of(value), count == 0 ? "" : " from 0 to " + (count - 1)));
      }
      if (given.isEmpty()) {
        bare = known.isEmpty();
        return value;
      }
      int code = (int) value;
      if (translated[code] < 0) {
        translated[code] = earlier.indexOf(given.get(code));
      }
      if (translated[code] < 0) {
        translated[code] = known.size();
        known.add(given.get(code));
      }
      return translated[code];
    }
  }
}
