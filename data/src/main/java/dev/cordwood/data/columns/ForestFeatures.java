package dev.cordwood.data.columns;

import dev.cordwood.data.InputException;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelException;
import dev.cordwood.engine.labels.LabelRule;
import dev.cordwood.engine.labels.StoredLabels;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.table.Field;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.LabelLookup;
import java.util.List;

/// The features of a forest.
public record ForestFeatures(Forest forest) implements ModelFeatures {
  @Override
  public int count() {
    return forest.featureCount();
  }

  @Override
  public List<String> names() {
    return forest.featureNames();
  }

  @Override
  public double absentValue() {
    return forest.absentValue();
  }

  @Override
  public boolean hasLabels(int feature) {
    try {
      return forest.takesLabels(feature);
    } catch (ModelException unusable) {
      throw new InputException(unusable.getMessage() + "; give codes and add --category-codes");
    }
  }

  @Override
  public boolean needsLabels(int feature) {
    return hasLabels(feature) && forest.categories(feature).isEmpty();
  }

  @Override
  public Field labelField(int feature, int column, boolean isText) {
    return ColumnRead.label(column, new Lookup(ForestAccess.ruleOf(forest, feature), isText))
        .asField();
  }

  @Override
  public Field numberField(int feature, int column) {
    return EngineFormat.field(column, forest.valueFormat(feature).orElse(null));
  }

  private record Lookup(LabelRule rule, boolean isText) implements LabelLookup {
    @Override
    public double find(String label) {
      return rule.codeIfKnown(label, isText);
    }

    @Override
    public double otherwise(String label) {
      return isText ? rule.codeOfText(label) : rule.code(label);
    }

    /// CatBoost hashes a marker as it does any label.
    @Override
    public double ifMissing(String marker) {
      return rule instanceof StoredLabels ? Double.NaN : otherwise(marker);
    }

    @Override
    public boolean isUnseen(String label) {
      return rule.knowsAll() && !rule.knows(label);
    }
  }
}
