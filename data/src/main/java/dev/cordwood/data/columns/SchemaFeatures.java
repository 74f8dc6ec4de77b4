package dev.cordwood.data.columns;

import dev.cordwood.engine.labels.StoredLabels;
import dev.cordwood.table.Field;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.trainer.Schema;
import java.util.List;

/// The features of a learner that is no forest.
public record SchemaFeatures(Schema schema, double absentValue) implements ModelFeatures {
  @Override
  public int count() {
    return schema.featureCount();
  }

  @Override
  public List<String> names() {
    return schema.featureNames();
  }

  @Override
  public boolean hasLabels(int feature) {
    return !schema.categories(feature).isEmpty();
  }

  @Override
  public Field labelField(int feature, int column, boolean isText) {
    return labelField(column, schema.categories(feature));
  }

  public static Field labelField(int column, List<String> labels) {
    return ColumnRead.label(column, StoredLabels.trimming(labels)::code).asField();
  }
}
