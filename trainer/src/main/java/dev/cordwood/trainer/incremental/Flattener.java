package dev.cordwood.trainer.incremental;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.data.Schemas;
import dev.cordwood.trainer.support.JsonText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Turns the generations into one binary tree that gives every row the same class.
///
/// A forest's trees share no nodes, so a generation is copied under each leaf that redirects to it,
/// and copies multiply. Two things keep them small: a copy leaves out the branches that the tests
/// above it rule out, and a test whose sides all give one class becomes a leaf.
final class Flattener {
  /// Counted before any are merged, which bounds time as well as memory.
  static final int MAX_LEAVES = 1 << 20;

  static final int MAX_DEPTH = 1000;

  /// A branch that can be reached. `index` is -1 for the codes that have none.
  private record Way(int index, GenerationNode node, ReachableValues reach) {}

  /// Some codes, and the part of the tree that they lead to.
  private record Group(List<Double> codes, int part, boolean takesMissing) {}

  private final ProjectState state;
  private final Generations trees;
  private final int maxLeaves;
  private final ReachableValues[] reaches;

  /// A part of the tree is a place in this list, or the complement of a leaf's class.
  private final List<Node.Body> bodies = new ArrayList<>();

  private final List<Node.VectorLeaf> votes;
  private int leafCount;

  Flattener(ProjectState state, int maxLeaves) {
    this.state = state;
    this.trees = state.grownTrees();
    this.maxLeaves = maxLeaves;
    this.reaches = new ReachableValues[state.schema().featureCount()];
    Arrays.fill(reaches, ReachableValues.EVERYTHING);
    int classCount = state.vocabulary().classCount();
    this.votes = IntStream.range(0, classCount).mapToObj(label -> vote(label, classCount)).toList();
  }

  Forest flatten() {
    int root = nodeOf(copy(trees.roots.getFirst(), null, 0));
    Map<String, Object> provenance = new LinkedHashMap<>();
    provenance.put("trainer", "incremental");
    provenance.put("settings", state.settings().describe());
    provenance.put("generations", trees.roots.size());
    ForestBuilder builder =
        new ForestBuilder(
            new Metadata(
                "Cordwood",
                Schemas.features(state.schema()),
                new Objective("incremental-tree", DecisionRule.MULTICLASS, Link.IDENTITY)
                    .withClasses(state.schema().classNames(), 0.5),
                new Arithmetic(Precision.FLOAT64, Precision.FLOAT32, CategoryRule.EXACT),
                Collections.nCopies(votes.size(), 0.0),
                0,
                Map.of(Metadata.PROVENANCE, JsonText.of(provenance))));
    builder.addTree(
        PackedForest.ALL_OUTPUTS, 0, bodies.size(), root, id -> new Node(bodies.get(id), id));
    return ForestAccess.forestOf(builder.build(), "the incremental tree");
  }

  /// Copies what lies under a node, given the last redirecting leaf above it. It recurses only
  /// where rows can go more than one way.
  private int copy(GenerationNode start, @Nullable LeafNode passedAbove, int depth) {
    LeafNode passed = passedAbove;
    GenerationNode node = start;
    while (true) {
      switch (node) {
        case LeafNode leaf -> {
          if (leaf.isLive()) {
            require(++leafCount <= maxLeaves, "more than " + maxLeaves + " leaves");
            return ~leaf.label;
          }
          passed = leaf;
          node = trees.roots.get(leaf.redirect);
        }
        case SplitNode split -> {
          List<Way> ways = ways(split, passed);
          if (ways.size() > 1) {
            require(depth < MAX_DEPTH, "more than " + MAX_DEPTH + " tests on one path");
            return copy(split, ways, passed, depth + 1);
          }
          node = ways.getFirst().node;
        }
      }
    }
  }

  /// The way that takes the codes without a branch, if they can come, is last.
  private List<Way> ways(SplitNode split, @Nullable LeafNode passed) {
    ReachableValues reach = reaches[split.feature];
    boolean strays = split.isNominal() && reach.passesBy(split);
    boolean straysJoinHeaviest = strays && passed == null;
    List<Way> ways = new ArrayList<>();
    for (int branch = 0; branch < split.children.size(); branch++) {
      ReachableValues narrowed = reach.through(split, branch);
      if (narrowed != null && !(straysJoinHeaviest && branch == split.heaviest)) {
        ways.add(new Way(branch, split.children.get(branch), narrowed));
      }
    }
    if (straysJoinHeaviest) {
      ways.add(
          new Way(split.heaviest, split.children.get(split.heaviest), reach.withoutLighter(split)));
    } else if (strays && passed != null) {
      ways.add(new Way(-1, new LeafNode(passed.label), reach));
    }
    return ways;
  }

  private int copy(SplitNode split, List<Way> ways, @Nullable LeafNode passed, int depth) {
    ReachableValues before = reaches[split.feature];
    int[] parts = new int[ways.size()];
    for (int i = 0; i < parts.length; i++) {
      reaches[split.feature] = ways.get(i).reach;
      parts[i] = copy(ways.get(i).node, passed, depth);
    }
    reaches[split.feature] = before;
    if (split.isNominal()) {
      return join(split.feature, groups(split, ways, parts));
    }
    return parts[0] == parts[1]
        ? parts[0]
        : add(
            new Node.NumericSplit(
                split.feature,
                split.threshold,
                split.heaviest == 0,
                false,
                nodeOf(parts[0]),
                nodeOf(parts[1])));
  }

  /// Ways that end in one class become one group. The last way's group stays last.
  private static List<Group> groups(SplitNode split, List<Way> ways, int[] parts) {
    Map<Integer, List<Integer>> branchesByPart = new LinkedHashMap<>();
    for (int i = parts.length - 1; i >= 0; i--) {
      branchesByPart.computeIfAbsent(parts[i], key -> new ArrayList<>()).add(ways.get(i).index);
    }
    List<Group> groups = new ArrayList<>();
    branchesByPart.forEach(
        (part, branches) ->
            groups.add(
                new Group(
                    branches.stream().filter(each -> each >= 0).map(i -> split.codes[i]).toList(),
                    part,
                    branches.contains(split.heaviest))));
    return groups.reversed();
  }

  /// Halves the groups until one is left. All codes that are not named end up in the last.
  private int join(int feature, List<Group> groups) {
    if (groups.size() == 1) {
      return groups.getFirst().part;
    }
    List<Group> left = groups.subList(0, groups.size() / 2);
    List<Group> right = groups.subList(left.size(), groups.size());
    return add(
        new Node.CategorySplit(
            feature,
            left.stream().flatMap(group -> group.codes.stream()).mapToDouble(x -> x).toArray(),
            left.stream().anyMatch(Group::takesMissing),
            nodeOf(join(feature, left)),
            nodeOf(join(feature, right))));
  }

  private int nodeOf(int part) {
    return part >= 0 ? part : add(votes.get(~part));
  }

  private int add(Node.Body body) {
    bodies.add(body);
    return bodies.size() - 1;
  }

  private void require(boolean holds, String excess) {
    if (!holds) {
      throw new DataException(
          "as one tree, the %d generations would have %s; regrow the tree first"
              .formatted(trees.roots.size(), excess));
    }
  }

  private static Node.VectorLeaf vote(int label, int classCount) {
    float[] values = new float[classCount];
    values[label] = 1;
    return new Node.VectorLeaf(values);
  }
}
