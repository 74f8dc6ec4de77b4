package dev.cordwood.engine;

import dev.cordwood.engine.model.CategoryLabels;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.LabelHash;
import dev.cordwood.engine.model.Model;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Section;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/// Finds a forest's features by name, and their codes by label.
final class FeatureIndex {
  private static final int AMBIGUOUS = -1;

  private final Model model;
  private final Features features;
  private final Map<Integer, Set<Double>> oneHotHashes;
  private final Map<String, Integer> byName = new ConcurrentHashMap<>();
  private final Map<Integer, CategoryLabels> labels = new ConcurrentHashMap<>();

  FeatureIndex(Model model) {
    this.model = model;
    this.features = model.metadata().features();
    this.oneHotHashes = features.hashed().isEmpty() ? Map.of() : setMembersByColumn(model.packed());
    for (int feature = 0; feature < features.names().size(); feature++) {
      byName.merge(features.names().get(feature), feature, (_, _) -> AMBIGUOUS);
    }
  }

  int find(String name) {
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

  /// The feature must take labels.
  double code(int feature, String label) {
    if (features.hashed().contains(feature)) {
      return LabelHash.of(label);
    }
    CategoryLabels known = labels.get(feature);
    if (known == null) {
      known = new CategoryLabels(features.categories().getOrDefault(feature, List.of()));
      labels.put(feature, known);
    }
    int code = known.code(label);
    return code < 0 ? Double.NaN : code;
  }

  /// The feature must take labels.
  boolean isUnseen(int feature, String label) {
    double code = code(feature, label);
    if (!features.hashed().contains(feature)) {
      return Double.isNaN(code);
    }
    Set<Double> listed = oneHotHashes.get(feature);
    return listed != null ? !listed.contains(code) : model.counters().lacks(feature, (int) code);
  }

  private static Map<Integer, Set<Double>> setMembersByColumn(PackedForest forest) {
    Map<Integer, Set<Double>> members = new HashMap<>();
    for (int node = 0; node < forest.count(Section.NODES); node++) {
      int tag = PackedNode.tag(forest.nodes(), node);
      if (PackedNode.has(tag, PackedNode.CATEGORICAL)) {
        int set = PackedNode.valueBits(forest.nodes(), node);
        Set<Double> listed =
            members.computeIfAbsent(
                forest.inputColumn(PackedNode.feature(tag)), _ -> new HashSet<>());
        for (int i = forest.setStart(set); i < forest.setEnd(set); i++) {
          listed.add(forest.setMember(i));
        }
      }
    }
    return members;
  }
}
