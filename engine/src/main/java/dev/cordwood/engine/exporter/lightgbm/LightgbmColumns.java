package dev.cordwood.engine.exporter.lightgbm;

import dev.cordwood.engine.exporter.AdditiveForest;
import dev.cordwood.engine.exporter.Export;
import dev.cordwood.engine.labels.LabelLists;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Precision;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/// A model's features as LightGBM names, describes and splits them.
///
/// LightGBM sends a missing category the way of those outside a split's set. A split that sends it
/// with its members is therefore mirrored: it lists the other codes, and swaps its children. A
/// feature's labels say which codes there are. Without labels, a generous range stands in for them.
final class LightgbmColumns {
  private static final int MIN_UNLABELLED_CODES = 1024;

  private final Export export;
  private final AdditiveForest forest;
  private final Features features;

  /// For each feature with labels or category splits, the number of codes that mirroring keeps.
  private final Map<Integer, Integer> codeCounts = new HashMap<>();

  LightgbmColumns(Export export, AdditiveForest forest) {
    this.export = export;
    this.forest = forest;
    this.features = export.features;
    features.categories().forEach((column, labels) -> codeCounts.put(column, labels.size()));
    features.unseenApart().forEach(column -> codeCounts.merge(column, 1, Integer::sum));
    Set<Integer> bounded = new TreeSet<>();
    export
        .splits()
        .filter(Node.CategorySplit.class::isInstance)
        .forEach(split -> count((Node.CategorySplit) split, bounded));
    export.warnOf(
        bounded,
        "takes a code of %s for missing if it is negative, or from "
            + bounded.stream().mapToInt(this::codeCount).min().orElse(0)
            + " up");
  }

  static boolean isMirrored(Node.Split split) {
    return split instanceof Node.CategorySplit && split.missingGoesLeft();
  }

  /// The codes that LightGBM is to send left.
  BitSet set(Node.CategorySplit split) {
    BitSet codes = new BitSet();
    forest.codes(split).forEach(codes::set);
    if (isMirrored(split)) {
      codes.flip(0, codeCount(split.column()));
    }
    return codes;
  }

  /// LightGBM compares float64 values, where the model may round them first.
  double threshold(Node.NumericSplit split) {
    return export.forest.arithmetic().inputs() == Precision.FLOAT32
        ? PackedNode.widen((float) split.threshold())
        : split.threshold();
  }

  /// Spaces part the names, so LightGBM itself writes `_` for one within a name.
  List<String> names() {
    Set<String> taken = new HashSet<>();
    String[] names = new String[features.count()];
    for (int column = 0; column < names.length; column++) {
      boolean isNamed = !features.names().isEmpty() && !features.name(column).isEmpty();
      names[column] =
          isNamed ? features.name(column).replaceAll("[\\x00-\\x20]", "_") : "Column_" + column;
      if (!taken.add(names[column])) {
        throw export.lacks(
            "spaces in names, and two features would be called " + Refusal.quote(names[column]));
      }
    }
    return List.of(names);
  }

  /// Each feature's codes or range, which is all that shows which features own the label lists.
  List<String> infos() {
    String[] infos = new String[features.count()];
    Arrays.fill(infos, "[-inf:inf]");
    codeCounts.forEach((column, count) -> infos[column] = codesBelow(labelOrCodeCount(column)));
    for (LabelLists.Candidate open : features.labelLists().candidates()) {
      String range = open.highest() < 0 ? "none" : "[" + open.lowest() + ":" + open.highest() + "]";
      infos[open.column()] = open.categorical() ? codesBelow(open.highest() + 1) : range;
    }
    return List.of(infos);
  }

  private void count(Node.CategorySplit split, Set<Integer> bounded) {
    int count = forest.codes(split).max().orElse(0) + 1;
    if (!features.categories().containsKey(split.column())) {
      count = Math.max(MIN_UNLABELLED_CODES, 2 * count);
      if (isMirrored(split)) {
        bounded.add(split.column());
      }
    }
    codeCounts.merge(split.column(), count, Math::max);
  }

  private int codeCount(int column) {
    return codeCounts.getOrDefault(column, 0);
  }

  private int labelOrCodeCount(int column) {
    List<String> labels = features.categories().get(column);
    return labels == null ? codeCount(column) : labels.size();
  }

  /// The first code, -1, stands for missing values.
  private static String codesBelow(int count) {
    return IntStream.range(-1, count).mapToObj(Integer::toString).collect(Collectors.joining(":"));
  }
}
