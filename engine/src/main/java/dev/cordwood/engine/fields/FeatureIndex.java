package dev.cordwood.engine.fields;

import dev.cordwood.engine.labels.LabelRule;
import dev.cordwood.engine.labels.StoredLabels;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.TrainingHashes;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Finds a forest's features by name, and the rule for each one's labels.
public final class FeatureIndex {
  private static final int AMBIGUOUS = -1;

  private final Features features;
  private final boolean trimsLabels;
  private final @Nullable TrainingHashes hashes;
  private final Map<String, Integer> byName = new ConcurrentHashMap<>();
  private final Map<Integer, LabelRule> rules = new ConcurrentHashMap<>();

  public FeatureIndex(Model model) {
    this.features = model.metadata().features();
    this.trimsLabels = model.metadata().isFromCordwood();
    this.hashes = features.hashed().isEmpty() ? null : new TrainingHashes(model);
    for (int feature = 0; feature < features.names().size(); feature++) {
      byName.merge(features.names().get(feature), feature, (first, second) -> AMBIGUOUS);
    }
  }

  public static IllegalArgumentException noLabelsFor(Features features, int feature) {
    return new IllegalArgumentException(
        "the model stores no labels for feature '%s'%s"
            .formatted(
                features.name(feature),
                features.labelLists().isEmpty()
                    ? ""
                    : "; if it owns one of the model's lists, say so with Forest.withLabelledColumns"));
  }

  public int find(String name) {
    Integer feature = byName.get(name);
    if (feature == null) {
      feature = findUnlisted(name);
      byName.put(name, feature);
    }
    if (feature == AMBIGUOUS) {
      throw new IllegalArgumentException("several features are named '" + name + "'");
    }
    return feature;
  }

  /// The feature must take labels.
  public LabelRule rule(int feature) {
    LabelRule rule = rules.get(feature);
    return rule != null ? rule : rules.computeIfAbsent(feature, this::newRule);
  }

  private LabelRule newRule(int feature) {
    if (hashes != null && features.hashed().contains(feature)) {
      return hashes.ruleFor(feature);
    }
    List<String> labels = features.categories().getOrDefault(feature, List.of());
    return trimsLabels ? StoredLabels.trimming(labels) : StoredLabels.of(labels);
  }

  /// LightGBM stores spaces as underscores, and unnamed features are `f0`, `f1` and so on.
  private int findUnlisted(String name) {
    Integer underscored = byName.get(name.replace(' ', '_'));
    if (underscored != null) {
      return underscored;
    }
    if (features.names().isEmpty()
        && name.matches("f(0|[1-9]\\d{0,8})")
        && Integer.parseInt(name.substring(1)) < features.count()) {
      return Integer.parseInt(name.substring(1));
    }
    List<String> examples =
        IntStream.range(0, Math.min(features.count(), 20)).mapToObj(features::name).toList();
    throw new IllegalArgumentException(
        "the model has no feature '" + name + "'; its first are " + examples);
  }
}
