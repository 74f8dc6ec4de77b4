package dev.cordwood.engine.exporter;

import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.model.TreeNodes;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// A model's default rounds on their way into another library's format. What that format cannot
/// hold ends here, in one of two ways: as a refusal if ordinary rows would score wrongly, or else
/// as a warning that says which rows or results differ.
public final class Export {
  public final Model model;
  public final Metadata metadata;
  public final Features features;
  public final Objective objective;
  public final PackedForest forest;
  public final int treeCount;
  private final String library;
  private final List<String> warnings = new ArrayList<>();

  /// @throws IllegalArgumentException if the model has what no format holds
  public Export(Model model, String library) {
    this.model = model;
    this.metadata = model.metadata();
    this.features = metadata.features();
    this.objective = metadata.objective();
    this.forest = model.packed();
    this.treeCount = forest.treesIn(model.defaultRounds());
    this.library = library;
    if (!features.hashed().isEmpty() || model.counters().count() > 0) {
      throw lacks("CatBoost's hashed labels");
    }
    if (!metadata.stages().checks().isEmpty()) {
      warn(
          "scores the rows that this pipeline rejects, such as one where "
              + metadata.stages().checks().getFirst().describe(features));
    }
    warnOf(formatted(true), "takes %s as a number, which is a date's seconds since 1970-01-01 UTC");
    warnOf(
        formatted(false), "takes %s as a number: money bare, and a percentage as a fraction of 1");
    if (metadata.interval().isPresent()) {
      warn("gives the predictions, and not their interval");
    }
  }

  /// Whether a split can part two float64 values that round to the same float32.
  public boolean needsFloat64(Node.Split split) {
    return forest.arithmetic().inputs() == Precision.FLOAT64
        && switch (split) {
          case Node.NumericSplit test ->
              PackedNode.widen((float) test.threshold()) != test.threshold();
          case Node.CategorySplit set ->
              Arrays.stream(set.members()).anyMatch(member -> (float) member != member);
        };
  }

  /// Whether a split sends 0 elsewhere than its threshold says, by counting it as missing.
  public static boolean divertsZero(Node.Split split) {
    return split instanceof Node.NumericSplit test
        && test.zeroIsMissing()
        && (test.threshold() >= 0) != test.missingGoesLeft();
  }

  /// The splits of all exported trees.
  public Stream<Node.Split> splits() {
    return IntStream.range(0, treeCount)
        .mapToObj(tree -> new TreeNodes(forest, tree))
        .flatMap(
            nodes ->
                IntStream.range(0, nodes.shape.size())
                    .filter(at -> !nodes.shape.isLeaf(at))
                    .mapToObj(at -> (Node.Split) nodes.node(at).body()));
  }

  /// The features that such splits read, themselves or through a pipeline's derived value.
  public List<Integer> featuresOf(Predicate<Node.Split> such) {
    BitSet columns = new BitSet();
    splits().filter(such).forEach(split -> model.sources(split.column()).forEach(columns::set));
    return columns.stream().boxed().toList();
  }

  /// The outputs that no tree adds to.
  public IntStream outputsWithoutTrees() {
    BitSet fed = new BitSet();
    for (int tree = 0; tree < treeCount; tree++) {
      fed.set(forest.firstOutput(tree), forest.endOutput(tree));
    }
    return IntStream.range(0, forest.outputCount()).filter(output -> !fed.get(output));
  }

  public IllegalArgumentException lacks(String what) {
    return new IllegalArgumentException(
        "the forest cannot be saved for " + library + ", which lacks " + what);
  }

  /// Adds a sentence whose subject is the library.
  public void warn(String predicate) {
    warnings.add(library + " " + predicate);
  }

  /// The same if there are any such features, which are named in place of `%s`.
  public void warnOf(Collection<Integer> columns, String predicate) {
    if (!columns.isEmpty()) {
      int others = columns.size() - 1;
      String more = others == 1 ? " or 1 other feature" : " or " + others + " other features";
      String first = Refusal.quote(features.name(columns.iterator().next()));
      warn(predicate.formatted(others == 0 ? first : first + more));
    }
  }

  /// For a library that finds a value's category by `rule`. Labels always have whole codes.
  public void warnOfCodes(CategoryRule rule) {
    CategoryRule own = forest.arithmetic().categories();
    if (rule.code(0.5) != own.code(0.5) || Double.isNaN(own.code(-1))) {
      warnOf(
          featuresOf(
              split ->
                  split instanceof Node.CategorySplit
                      && !features.categories().containsKey(split.column())),
          "may find another category for a fraction or a negative number in %s; give it whole codes");
    }
  }

  /// For a library that ties each list of labels to a feature.
  public void warnOfOpenLabels() {
    if (!features.labelLists().isEmpty() || !features.labelProblem().isEmpty()) {
      List<String> owners = features.categories().keySet().stream().map(features::name).toList();
      warnings.add(
          "the model does not say which columns own its label lists, so the export gives them to %s; name others with --labelled"
              .formatted(owners.isEmpty() ? "none" : owners));
    }
  }

  /// A sentence for each kind of input or result that differs in the library.
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  private List<Integer> formatted(boolean asDates) {
    return features.formats().entrySet().stream()
        .filter(entry -> entry.getValue().isDate() == asDates)
        .map(Map.Entry::getKey)
        .toList();
  }
}
