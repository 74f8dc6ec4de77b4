package dev.cordwood.guards;

import static java.util.Comparator.comparingInt;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/// A table of which packages may import which.
final class Layers {
  private final Map<String, Set<String>> allowed = new HashMap<>();

  /// Each line is `layers -> what they may import`. A layer is a package, named from
  /// `dev.cordwood`, with those under it that no line names.
  Layers(String table) {
    for (String line : table.lines().toList()) {
      int arrow = line.indexOf("->");
      Set<String> below = Set.copyOf(words(line.substring(arrow + 2)));
      words(line.substring(0, arrow)).forEach(layer -> allowed.put(layer, below));
    }
  }

  Set<String> names() {
    return allowed.keySet();
  }

  Optional<String> layerOf(String packageName) {
    return names().stream()
        .filter(layer -> (packageName + ".").startsWith("dev.cordwood." + layer + "."))
        .max(comparingInt(String::length));
  }

  /// An import that starts or ends outside all layers is not this table's concern.
  boolean forbids(String fromPackage, String toPackage) {
    Optional<String> from = layerOf(fromPackage);
    Optional<String> to = layerOf(toPackage);
    return from.isPresent()
        && to.isPresent()
        && !from.equals(to)
        && !allowed.get(from.get()).contains(to.get());
  }

  private static List<String> words(String text) {
    return Arrays.stream(text.split(" ", -1)).filter(word -> !word.isEmpty()).toList();
  }
}
