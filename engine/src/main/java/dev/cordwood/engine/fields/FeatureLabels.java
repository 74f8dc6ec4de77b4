package dev.cordwood.engine.fields;

import dev.cordwood.engine.ModelException;
import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.labels.LabelRule;
import dev.cordwood.engine.labels.StoredLabels;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.model.TrainingHashes;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/// Which of a forest's features take labels, and the rule for each. Rules are made on first use.
public final class FeatureLabels {
  final Features features;

  private final boolean trimsLabels;
  private final @Nullable TrainingHashes hashes;
  private final boolean areUsable;
  private final String modelName;
  private final boolean[] labelled;
  private final @Nullable ValueFormat[] formats;
  private final AtomicReferenceArray<@Nullable LabelRule> rules;
  private UnsettledCells.@Nullable Lists unsettledLists;

  public FeatureLabels(Model model, String modelName) {
    this.features = model.metadata().features();
    this.trimsLabels = model.metadata().isFromCordwood();
    this.hashes = features.hashed().isEmpty() ? null : new TrainingHashes(model);
    this.areUsable = features.labelProblem().isEmpty();
    this.modelName = modelName;
    BitSet columns = new BitSet();
    features.categories().forEach((column, labels) -> columns.set(column, !labels.isEmpty()));
    features.hashed().forEach(columns::set);
    this.labelled = new boolean[columns.length()];
    columns.stream().forEach(column -> labelled[column] = true);
    this.rules = new AtomicReferenceArray<>(labelled.length);
    this.formats = new ValueFormat[features.formats().isEmpty() ? 0 : features.count()];
    for (Map.Entry<Integer, ValueFormat> entry : features.formats().entrySet()) {
      formats[entry.getKey()] = entry.getValue();
    }
  }

  static IllegalArgumentException noLabelsFor(Features features, int feature) {
    return new IllegalArgumentException(
        "the model stores no labels for feature '%s', so it takes a number and not text%s"
            .formatted(
                features.name(feature),
                features.labelLists().isEmpty()
                    ? ""
                    : "; if it owns one of the model's lists, say so with Forest.withLabelledColumns"));
  }

  public void requireUsable() {
    if (!areUsable) {
      throw unusable();
    }
  }

  public boolean takesLabels(int feature) {
    requireUsable();
    return feature < labelled.length && labelled[feature];
  }

  /// Null unless the feature holds dates or amounts.
  @Nullable ValueFormat formatOf(int feature) {
    return feature < formats.length ? formats[feature] : null;
  }

  /// The rule of a feature.
  ///
  /// @throws IllegalArgumentException if the feature takes no labels
  public LabelRule rule(int feature) {
    if (!takesLabels(feature)) {
      throw noLabelsFor(features, feature);
    }
    LabelRule rule = rules.get(feature);
    return rule != null ? rule : addRule(feature);
  }

  /// Room for one row's cells whose labels are yet to be settled; null if the model has no doubt.
  @Nullable UnsettledCells newUnsettledCells() {
    return features.labelLists().isEmpty() ? null : new UnsettledCells(unsettledLists());
  }

  private ModelException unusable() {
    String remedy =
        features.labelLists().isEmpty()
            ? ""
            : "; name those with --labelled, or Forest.withLabelledColumns";
    String problem = "its category labels cannot be used, as " + features.labelProblem() + remedy;
    return ForestAccess.exceptionOf(Refusal.unsupported(problem), modelName);
  }

  private synchronized UnsettledCells.Lists unsettledLists() {
    if (unsettledLists == null) {
      unsettledLists = new UnsettledCells.Lists(features);
    }
    return unsettledLists;
  }

  private synchronized LabelRule addRule(int feature) {
    LabelRule rule = rules.get(feature);
    if (rule == null) {
      rule = newRule(feature);
      rules.set(feature, rule);
    }
    return rule;
  }

  private LabelRule newRule(int feature) {
    if (hashes != null && features.hashed().contains(feature)) {
      return hashes.ruleFor(feature);
    }
    List<String> labels = features.categories().getOrDefault(feature, List.of());
    if (features.unseenApart().contains(feature)) {
      return StoredLabels.withUnseenApart(labels);
    }
    return trimsLabels ? StoredLabels.trimming(labels) : StoredLabels.of(labels);
  }
}
