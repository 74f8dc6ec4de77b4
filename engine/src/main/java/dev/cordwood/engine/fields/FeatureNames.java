package dev.cordwood.engine.fields;

import dev.cordwood.engine.labels.ConvertedNames;
import dev.cordwood.engine.labels.TextIndex;
import dev.cordwood.engine.model.EditDistance;
import dev.cordwood.engine.model.Features;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/// Finds a forest's features by name.
public final class FeatureNames {
  static final int ABSENT = -2;

  private static final int AMBIGUOUS = -1;
  private static final int MAX_EXAMPLES = 20;

  private final int count;
  private final boolean areMadeUp;
  private final List<String> names;
  private final List<String> examples;
  private final TextIndex listed;
  private final Map<String, Integer> unlisted = new ConcurrentHashMap<>();

  public FeatureNames(Features features) {
    this.count = features.count();
    this.areMadeUp = features.names().isEmpty();
    this.names = features.names();
    this.examples =
        IntStream.range(0, Math.min(count, MAX_EXAMPLES)).mapToObj(features::name).toList();
    Map<String, Integer> byName = new HashMap<>();
    for (int feature = 0; feature < features.names().size(); feature++) {
      // A name that a program spells out is interned too, and so is found by identity.
      byName.merge(features.names().get(feature).intern(), feature, (first, second) -> AMBIGUOUS);
    }
    this.listed = new TextIndex(byName);
  }

  public int find(String name) {
    int feature = findIfAny(name);
    if (feature == ABSENT) {
      throw new IllegalArgumentException("the model has no feature '" + name + "'; " + hint(name));
    }
    return feature;
  }

  private String hint(String unknown) {
    return names.stream()
        .filter(name -> EditDistance.isNear(unknown, name))
        .min(Comparator.comparingInt(name -> EditDistance.between(unknown, name)))
        .map(nearest -> "did you mean '" + nearest + "'?")
        .orElseGet(() -> (examples.size() < count ? "its first are " : "it has ") + examples);
  }

  /// As [#find], with [#ABSENT] for a name that no feature has.
  int findIfAny(String name) {
    int feature = listed.find(name, ABSENT);
    return feature >= 0 ? feature : findOtherwise(name, feature);
  }

  private int findOtherwise(String name, int asListed) {
    Integer known = unlisted.get(name);
    int feature = asListed == AMBIGUOUS ? asListed : known != null ? known : findUnlisted(name);
    if (known == null && feature >= 0) {
      unlisted.put(name, feature);
    }
    if (feature == AMBIGUOUS) {
      throw new IllegalArgumentException("several features are named '" + name + "'");
    }
    return feature;
  }

  /// LightGBM stores spaces as underscores, and unnamed features are `f0`, `f1` and so on.
  private int findUnlisted(String name) {
    int underscored = listed.find(name.replace(' ', '_'), ABSENT);
    if (underscored != ABSENT) {
      return underscored;
    }
    int identifier = listed.find(ConvertedNames.asIdentifier(name), ABSENT);
    if (identifier != ABSENT) {
      return identifier;
    }
    if (areMadeUp
        && name.matches("f(0|[1-9]\\d{0,8})")
        && Integer.parseInt(name.substring(1)) < count) {
      return Integer.parseInt(name.substring(1));
    }
    return ABSENT;
  }
}
