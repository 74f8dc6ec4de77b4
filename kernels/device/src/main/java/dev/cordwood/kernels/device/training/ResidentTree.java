package dev.cordwood.kernels.device.training;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.train.DeviceSearch;
import dev.cordwood.kernels.train.FixedPoint;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// One tree as it grows on a device. The host knows where each leaf's rows and histogram are, and
/// turns leaves into [Job]s.
final class ResidentTree implements DeviceSearch {
  /// What all trees of a run grow with.
  record Stages(
      JobTable jobs,
      PartitionStage partitions,
      HistogramStage histograms,
      SearchStage search,
      HistogramBudget budget) {}

  private static final class Node implements Leaf {
    final RowRange rows;
    final Sums sums;
    @Nullable Split split;
    List<Node> children = List.of();

    /// Where its histogram is, or [Job#NONE].
    int slot;

    Node(RowRange rows, Sums sums, int slot) {
      this.rows = rows;
      this.sums = sums;
      this.slot = slot;
    }

    @Override
    public @Nullable Split split() {
      return split;
    }

    @Override
    public List<Node> children() {
      return children;
    }
  }

  private final Stages stages;
  private final FixedPoint scale;
  private final RowRange rootRows;
  private final Deque<Integer> freeSlots = new ArrayDeque<>();

  /// Leaves that keep a histogram to subtract from. The first is the least likely to need it.
  private final NavigableSet<Node> keeping =
      new TreeSet<>(
          Comparator.<Node>comparingDouble(node -> requireNonNull(node.split).gain())
              .thenComparingInt(node -> node.slot));

  private @Nullable Sums rootSums;
  private @Nullable Rules rules;

  ResidentTree(Stages stages, FixedPoint scale, RowRange rootRows) {
    this.stages = stages;
    this.scale = scale;
    this.rootRows = rootRows;
    IntStream.range(1, stages.budget.slots()).forEach(freeSlots::add);
  }

  @Override
  public Sums sumRoot() {
    stages.histograms.build(stages.jobs.send(Job.summing(rootRows)));
    rootSums = stages.histograms.readTotal();
    return rootSums;
  }

  @Override
  public Leaf searchRoot(Rules rules, double value, double bound, BitSet candidates) {
    this.rules = rules;
    Node root = new Node(rootRows, requireNonNull(rootSums), 0);
    stages.search.sendRules(rules, scale);
    stages.search.sendCandidates(List.of(rules.candidates(), candidates, new BitSet()));
    stages.search.search(stages.jobs.send(Job.yielding(rootRows, root.sums, value, bound)));
    settle(root, stages.search.read(1)[0]);
    return root;
  }

  @Override
  public int maxExpansions() {
    return stages.budget.jobs();
  }

  @Override
  public void expand(List<Expansion> expansions, int furtherLevels, double minGain) {
    List<Node> leaves = expansions.stream().map(each -> (Node) each.leaf()).toList();
    leaves.forEach(keeping::remove);
    List<Job> jobs = new ArrayList<>(expansions.stream().map(this::jobFor).toList());
    int passes = Math.min(furtherLevels, stages.budget.followingPasses(jobs.size()));
    List<Job> idle =
        Stream.generate(() -> Job.idle(takeSlot()))
            .limit((long) passes * JobTable.FOLLOWING_JOBS)
            .toList();
    List<BitSet> candidates = new ArrayList<>(List.of(requireNonNull(rules).candidates()));
    for (Expansion expansion : expansions) {
      candidates.addAll(List.of(expansion.leftCandidates(), expansion.rightCandidates()));
    }
    stages.search.sendCandidates(candidates);

    JobTable.Pass first = stages.jobs.send(jobs, idle);
    JobTable.Pass pass = first;
    run(pass);
    for (int i = 0; i < passes; i++) {
      stages.search.follow(pass, minGain);
      pass = pass.following(first.partitionedTiles());
      run(pass);
    }
    jobs.addAll(idle);
    adopt(leaves, jobs, stages.search.read(jobs.size()));
  }

  private void run(JobTable.Pass pass) {
    stages.partitions.partition(pass);
    stages.histograms.build(pass);
    stages.histograms.subtract(pass);
    stages.search.search(pass);
  }

  private Job jobFor(Expansion expansion) {
    Node leaf = (Node) expansion.leaf();
    Split split = requireNonNull(leaf.split);
    Job.Slots slots =
        leaf.slot == Job.NONE
            ? new Job.Slots(takeSlot(), takeSlot(), Job.NONE, Job.NONE)
            : inherited(leaf, takeSlot());
    int direction = requireNonNull(rules).features().get(split.test().feature()).direction();
    return new Job(
        leaf.rows, leaf.sums, expansion.low(), expansion.high(), split, direction, slots);
  }

  /// The larger child takes over the leaf's histogram, as in `follow_splits`.
  private static Job.Slots inherited(Node leaf, int spare) {
    return 2 * requireNonNull(leaf.split).left().count() <= leaf.sums.count()
        ? new Job.Slots(spare, leaf.slot, 1, Job.NONE)
        : new Job.Slots(leaf.slot, spare, 0, Job.NONE);
  }

  private int takeSlot() {
    if (!freeSlots.isEmpty()) {
      return freeSlots.pop();
    }
    Node loser = keeping.removeFirst();
    int slot = loser.slot;
    loser.slot = Job.NONE;
    return slot;
  }

  /// Gives each job's leaf its children. A job that the device chose comes after the one that found
  /// its leaf.
  private void adopt(List<Node> chosen, List<Job> jobs, SplitRecords.@Nullable Found[] found) {
    @Nullable Node[] leaves = chosen.toArray(new @Nullable Node[jobs.size()]);
    for (int job = 0; job < jobs.size(); job++) {
      Node leaf = leaves[job];
      Job.Slots slots = jobs.get(job).slots();
      if (leaf == null) {
        freeSlots.push(slots.spare());
        continue;
      }
      divide(leaf, job < chosen.size() ? slots : inherited(leaf, slots.spare()));
      for (int side = 0; side < 2; side++) {
        Node child = leaf.children.get(side);
        SplitRecords.Found best = found[2 * job + side];
        settle(child, best);
        if (best != null && best.job() != Job.NONE) {
          leaves[best.job()] = child;
        }
      }
    }
  }

  private static void divide(Node leaf, Job.Slots slots) {
    Sums left = requireNonNull(leaf.split).left();
    leaf.children =
        List.of(
            new Node(leaf.rows.left((int) left.count()), left, slots.left()),
            new Node(leaf.rows.right((int) left.count()), leaf.sums.minus(left), slots.right()));
  }

  private void settle(Node leaf, SplitRecords.@Nullable Found best) {
    if (best == null) {
      freeSlots.push(leaf.slot);
    } else {
      leaf.split = best.split();
      if (best.job() == Job.NONE) {
        keeping.add(leaf);
      }
    }
  }
}
