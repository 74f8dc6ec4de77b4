package dev.cordwood.engine.importer.ranklib;

import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.Precision;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Reads the text that RankLib saves for LambdaMART, MART and random forests. The first two are one
/// ensemble of weighted trees, and a random forest is the mean of several.
public final class RanklibImporter {
  private static final Pattern START = Pattern.compile("(?s)##.*|<ensemble\\s*>.*");
  private static final Pattern WEIGHT = Pattern.compile("\\sweight\\s*=\\s*[\"']([^\"']*)[\"']");
  private static final Pattern BAGS = Pattern.compile("No\\. of bags = (\\d{1,9})");
  private static final String FOREST = "Random Forests";

  private static final List<String> WITHOUT_TREES =
      List.of(
          "RankNet",
          "RankBoost",
          "AdaRank",
          "Coordinate Ascent",
          "LambdaRank",
          "ListNet",
          "Linear Regression");

  /// Feature numbers are read as float32, which holds every whole number below this.
  private static final int MAX_FEATURES = (1 << 24) - 1;

  private static final int MAX_DEPTH = 10_000;
  private static final int NO_CHILD_YET = -1;

  private record Tree(int ensemble, List<Node> nodes) {}

  private final Tags tags;
  private final List<Tree> trees = new ArrayList<>();
  private int ensembleCount;
  private int featureCount = 1;

  private RanklibImporter(Reader text) {
    this.tags = new Tags(text);
  }

  /// `text` is the start of a file, without white space before it.
  public static boolean recognizes(String text) {
    return START.matcher(text).matches()
        && (text.contains("<ensemble")
            || text.matches(
                "(?s)##\\s*(LambdaMART|MART|%s|%s)\\s*[\r\n].*"
                    .formatted(FOREST, String.join("|", WITHOUT_TREES))));
  }

  /// `featureNames` has a name for each feature from the first, or none.
  public static Model read(Reader text, List<String> featureNames) throws IOException {
    RanklibImporter importer = new RanklibImporter(text);
    String algorithm = importer.readAlgorithm();
    while (importer.ensembleCount == 0 || importer.tags.hasNext()) {
      importer.readEnsemble();
    }
    return importer.build(algorithm, featureNames);
  }

  private String readAlgorithm() throws IOException {
    String algorithm =
        tags.hasNext() && !tags.comments().isEmpty() ? tags.comments().getFirst() : "LambdaMART";
    if (WITHOUT_TREES.contains(algorithm)) {
      throw Refusal.unsupported(
          "RankLib's " + algorithm + " is not supported; LambdaMART, MART and random forests are");
    }
    return algorithm.equals(FOREST) || algorithm.equals("MART") ? algorithm : "LambdaMART";
  }

  private void readEnsemble() throws IOException {
    tags.expect("ensemble");
    int before = trees.size();
    for (String tag = tags.next(); !tag.equals("/ensemble"); tag = tags.next()) {
      Matcher weight = WEIGHT.matcher(tag);
      if (!Tags.is(tag, "tree") || !weight.find()) {
        throw tags.damaged(Refusal.quote("<" + tag + ">") + " is not a tree with a weight");
      }
      trees.add(new Tree(ensembleCount, readNodes(tags.parse(weight.group(1)))));
      tags.expect("/tree");
    }
    if (trees.size() == before) {
      throw tags.damaged("an ensemble has no trees");
    }
    ensembleCount++;
  }

  /// Numbers the nodes as they come, so that a split's left child is the next.
  private List<Node> readNodes(float weight) throws IOException {
    List<Node> nodes = new ArrayList<>();
    Deque<Integer> open = new ArrayDeque<>();
    do {
      int id =
          Limits.check(nodes.size() + 1L, Limits.MAX_TREE_NODES, "or more nodes in a tree") - 1;
      tags.expect("split");
      String first = tags.next();
      if (first.equals("feature")) {
        nodes.add(new Node(readSplit(id), id));
        open.push(id);
        Limits.check(open.size(), MAX_DEPTH, "or more levels in a tree");
      } else if (first.equals("output")) {
        nodes.add(new Node(new Node.Leaf(tags.number("output") * weight), id));
        closeSplits(nodes, open);
      } else {
        throw tags.damaged("a node has neither a feature nor an output");
      }
    } while (!open.isEmpty());
    return nodes;
  }

  /// After a leaf, ends each split that has both its children. The next that remains gets the
  /// coming node as its right child.
  private void closeSplits(List<Node> nodes, Deque<Integer> open) throws IOException {
    for (tags.expect("/split"); !open.isEmpty(); tags.expect("/split")) {
      int id = open.element();
      if (nodes.get(id).body() instanceof Node.Split split && split.right() == NO_CHILD_YET) {
        nodes.set(id, new Node(split.withChildren(split.left(), nodes.size()), id));
        return;
      }
      open.pop();
    }
  }

  /// RankLib counts features from 1, and takes a missing value for 0.
  private Node.Split readSplit(int id) throws IOException {
    float number = tags.number("feature");
    if (number < 1 || number != Math.rint(number)) {
      throw tags.damaged(number + " is not the number of a feature");
    }
    int feature = Limits.check((long) number, MAX_FEATURES, "features");
    featureCount = Math.max(featureCount, feature);
    tags.expect("threshold");
    float threshold = tags.number("threshold");
    return new Node.NumericSplit(
        feature - 1, threshold, threshold >= 0, false, id + 1, NO_CHILD_YET);
  }

  private Model build(String algorithm, List<String> names) {
    boolean averaged = algorithm.equals(FOREST);
    int declared = averaged ? declaredBags().orElse(ensembleCount) : 1;
    if (ensembleCount != declared) {
      throw Refusal.damaged("it has " + ensembleCount + " ensembles instead of " + declared);
    }
    ForestBuilder builder =
        new ForestBuilder(
            new Metadata(
                Metadata.RANKLIB,
                Features.numbered(names.isEmpty() ? featureCount : names.size(), true)
                    .withNames(names),
                new Objective(algorithm, DecisionRule.REGRESSION, Link.IDENTITY)
                    .withAggregate(averaged ? Aggregate.AVERAGE : Aggregate.SUM),
                new Arithmetic(
                    Precision.FLOAT32,
                    averaged ? Precision.FLOAT64 : Precision.FLOAT32,
                    CategoryRule.EXACT),
                List.of(0.0),
                0,
                Map.of()));
    for (int i = 0; i < trees.size(); i++) {
      Tree tree = trees.get(i);
      builder.addTree(0, averaged ? tree.ensemble : i, tree.nodes.size(), 0, tree.nodes::get);
    }
    return builder.build();
  }

  private Optional<Integer> declaredBags() {
    return tags.comments().stream()
        .map(BAGS::matcher)
        .filter(Matcher::matches)
        .map(bags -> Integer.parseInt(bags.group(1)))
        .findFirst();
  }
}
