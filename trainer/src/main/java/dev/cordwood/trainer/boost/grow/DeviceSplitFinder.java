package dev.cordwood.trainer.boost.grow;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.train.DeviceSearch;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.trainer.data.FeatureBins;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Finds one tree's splits on a device, ahead of the grower.
///
/// When the grower asks for children that are not known yet, this plays the growth forward on the
/// splits that are, and has the device expand at once every leaf that would get its turn. That
/// takes a wait for each level of the tree, not for each leaf. The grower still picks one leaf at a
/// time, so a wrong guess costs work and never changes the tree.
final class DeviceSplitFinder implements SplitFinder {
  /// A tree that needs more waits than this is lopsided. From then on the device goes ahead alone,
  /// twice as far each time.
  private static final int GUIDED_WAITS = 16;

  private final DeviceSearch device;
  private final FeatureBins bins;
  private final int eraCount;
  private final GrowthRules rules;
  private final IntSupplier splitsLeft;
  private final boolean sameCandidates;

  /// The grower's leaves that have a split, by node.
  private final Map<Integer, Searched> waiting = new HashMap<>();

  private @Nullable Terms terms;
  private int waits;
  private int furtherLevels;

  /// @param splitsLeft gives how many more splits the tree has room for
  /// @param sameCandidates whether each leaf that may be split has all the tree's features
  DeviceSplitFinder(
      DeviceSearch device,
      FeatureBins bins,
      int eraCount,
      GrowthRules rules,
      IntSupplier splitsLeft,
      boolean sameCandidates) {
    this.device = device;
    this.bins = bins;
    this.eraCount = eraCount;
    this.rules = rules;
    this.splitsLeft = splitsLeft;
    this.sameCandidates = sameCandidates;
  }

  @Override
  public boolean movesRows() {
    return true;
  }

  @Override
  public GradientSums beginTree(Terms terms) {
    this.terms = terms;
    return sums(device.sumRoot());
  }

  @Override
  public void searchRoot(OpenLeaf root) {
    DeviceSearch.Leaf found =
        device.searchRoot(searchRules(root), root.value, root.high, candidates(root));
    answer(root, new Searched(root, found));
  }

  @Override
  public void searchChildren(OpenLeaf parent, OpenLeaf left, OpenLeaf right) {
    Searched split = requireNonNull(waiting.remove(parent.node));
    if (split.children().isEmpty()) {
      expandFrom(split);
    }
    answer(left, split.children().getFirst());
    answer(right, split.children().getLast());
  }

  @Override
  public void release(OpenLeaf leaf) {
    waiting.remove(leaf.node);
  }

  private void answer(OpenLeaf leaf, Searched searched) {
    leaf.split = searched.leaf.split;
    if (leaf.split != null) {
      waiting.put(leaf.node, searched);
    }
  }

  private void expandFrom(Searched needed) {
    List<DeviceSearch.Expansion> batch = new ArrayList<>(List.of(needed.expansion()));
    Queue<Searched> line =
        new PriorityQueue<>(Comparator.comparing(next -> next.leaf, TreeGrower.turnOrder(rules)));
    line.addAll(waiting.values());
    // The children of the tree's last split need no search.
    int turns = splitsLeft.getAsInt() - 1;
    double leastGain = needed.gain();
    for (; turns > 0 && !line.isEmpty() && batch.size() < device.maxExpansions(); turns--) {
      Searched next = line.remove();
      leastGain = Math.min(leastGain, next.gain());
      if (!next.children().isEmpty()) {
        next.children().stream().filter(child -> child.leaf.split != null).forEach(line::add);
      } else {
        DeviceSearch.Expansion expansion = next.expansion();
        if (!expansion.leftCandidates().isEmpty() || !expansion.rightCandidates().isEmpty()) {
          batch.add(expansion);
        }
      }
    }
    boolean lopsided = ++waits > GUIDED_WAITS && batch.size() < device.maxExpansions();
    furtherLevels =
        lopsided && sameCandidates
            ? Math.clamp(2L * furtherLevels + 1, 0, splitsLeft.getAsInt() - 1)
            : 0;
    // Once the known splits fill the tree, one that gains less than all of them has no chance.
    boolean full = turns == 0 && !rules.depthWise();
    device.expand(batch, furtherLevels, full ? leastGain : Double.NEGATIVE_INFINITY);
  }

  private DeviceSearch.Rules searchRules(OpenLeaf root) {
    return new DeviceSearch.Rules(
        IntStream.range(0, bins.features().size()).mapToObj(this::feature).toList(),
        requireNonNull(terms).features(),
        rules.l1(),
        rules.l2(),
        rules.minGain(),
        rules.eraAgreement(),
        terms.newton().minHessian(),
        rules.minLeafRows(),
        rules.maxDepth(),
        CategoryOrder.groupRows(root.sums.count()),
        eraCount == 1 && rules.l1() == 0 && rules.monotone().isEmpty());
  }

  private DeviceSearch.Feature feature(int feature) {
    FeatureCuts cuts = bins.features().get(feature);
    return new DeviceSearch.Feature(
        cuts.categorical(), cuts.bin(bins.schema().absentValue()), direction(feature));
  }

  private int direction(int feature) {
    return rules.monotone().getOrDefault(feature, 0);
  }

  private BitSet candidates(OpenLeaf leaf) {
    return requireNonNull(terms).candidates().apply(leaf);
  }

  private static GradientSums sums(DeviceSearch.Sums sums) {
    return new GradientSums(sums.gradient(), sums.hessian(), sums.count());
  }

  /// A leaf that the device has searched, as the grower will see it if it gets that far. It has no
  /// node number yet.
  private final class Searched {
    final OpenLeaf leaf;
    private final DeviceSearch.Leaf found;
    private List<Searched> children = List.of();

    Searched(OpenLeaf leaf, DeviceSearch.Leaf found) {
      this.leaf = leaf;
      this.found = found;
      DeviceSearch.Split split = found.split();
      if (split != null) {
        leaf.split =
            new SplitCandidate(
                split.test(),
                split.agreement(),
                split.gain(),
                sums(split.left()),
                split.leftValue(),
                split.rightValue());
      }
    }

    double gain() {
      return requireNonNull(leaf.split).gain();
    }

    /// None until the device has expanded it.
    List<Searched> children() {
      if (children.isEmpty() && !found.children().isEmpty()) {
        children =
            List.of(
                new Searched(child(true), found.children().getFirst()),
                new Searched(child(false), found.children().getLast()));
      }
      return children;
    }

    DeviceSearch.Expansion expansion() {
      return new DeviceSearch.Expansion(
          found, leaf.low, leaf.high, candidates(child(true)), candidates(child(false)));
    }

    private OpenLeaf child(boolean isLeft) {
      SplitCandidate split = requireNonNull(leaf.split);
      return leaf.child(split, 0, isLeft, direction(split.test().feature()));
    }
  }
}
