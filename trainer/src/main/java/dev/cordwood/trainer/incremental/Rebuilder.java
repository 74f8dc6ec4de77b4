package dev.cordwood.trainer.incremental;

import dev.cordwood.trainer.incremental.ProjectReport.Chunk;
import dev.cordwood.trainer.incremental.ProjectReport.Rebuild;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/// One attempt to replace some leaves by a tree that is grown from their pooled rows.
final class Rebuilder {
  /// Standard errors by which a trial tree must lead: chance gives that one time in twenty.
  private static final double LEAD = 1.645;

  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private final Store store;
  private final ProjectState state;
  private final Generations trees;
  private final List<Chunk> chunks;
  private final RowList pool;

  /// The rows of the pool that their present leaves get right.
  private final BitSet rightBefore = new BitSet();

  /// Where each chunk's rows start in the pool, and then the pool's size.
  private final int[] starts;

  Rebuilder(Store store, ProjectState state) {
    this.store = store;
    this.state = state;
    this.trees = state.grownTrees();
    this.chunks = store.chunks(Chunk.Status.LEARNED);
    this.pool = new RowList(state.schema().featureCount());
    this.starts = new int[chunks.size() + 1];
    if (chunks.isEmpty()) {
      throw store.database.damaged("it has a tree and no learned chunk", null);
    }
  }

  Rebuild rebuildWeakLeaves() {
    Set<LeafNode> weak = new HashSet<>(trees.liveLeaves());
    weak.removeIf(leaf -> !leaf.isWeak(state.settings()));
    if (weak.isEmpty()) {
      return new Rebuild(chunks.getLast().id(), Rebuild.Outcome.NO_WEAK_LEAVES, 0, 0, 0, 0);
    }
    gather(weak::contains);
    if (state.settings().judgeOnTrainingRows || winsOnHeldOutRows()) {
      GenerationNode grown = state.grower().grow(pool, unused -> true);
      BitSet right = rightUnder(grown);
      if (weightOf(right) > weightOf(rightBefore)) {
        weak.forEach(leaf -> leaf.redirect = trees.roots.size());
        trees.roots.add(grown);
        return record(Rebuild.Outcome.KEPT, weak.size(), right);
      }
    }
    return record(Rebuild.Outcome.NO_BETTER, weak.size(), rightBefore);
  }

  Rebuild regrow() {
    int leafCount = trees.liveLeaves().size();
    gather(unused -> true);
    GenerationNode grown = state.grower().grow(pool, unused -> true);
    trees.roots.clear();
    trees.roots.add(grown);
    return record(Rebuild.Outcome.REGROWN, leafCount, rightUnder(grown));
  }

  private void gather(Predicate<LeafNode> replaced) {
    for (int i = 0; i < chunks.size(); i++) {
      store.forEachRow(
          chunks.get(i),
          pool.width,
          (row, label, weight) -> {
            LeafNode leaf = store.leafOf(trees, row);
            if (replaced.test(leaf)) {
              rightBefore.set(pool.size(), leaf.label == label);
              pool.add(row, label, weight);
            }
          });
      starts[i + 1] = pool.size();
    }
  }

  /// A sign test between the present leaves and a tree that has not seen a third of the pool. Only
  /// the newer half judges: after a drift, the older rows say little about those to come.
  private boolean winsOnHeldOutRows() {
    BitSet right = rightUnder(state.grower().grow(pool, row -> !isHeldOut(row)));
    double lead = 0;
    double variance = 0;
    for (int row = pool.size() / 2; row < pool.size(); row++) {
      if (isHeldOut(row) && right.get(row) != rightBefore.get(row)) {
        double weight = pool.weight(row);
        lead += right.get(row) ? weight : -weight;
        variance += weight * weight;
      }
    }
    return lead > LEAD * Math.sqrt(variance);
  }

  /// Spreads evenly without a period, which rows from a few sources in turn could share.
  private static boolean isHeldOut(int row) {
    return Math.unsignedMultiplyHigh(row * GOLDEN_RATIO, 3) == 2;
  }

  private BitSet rightUnder(GenerationNode root) {
    Generations tree = new Generations(List.of(root));
    BitSet right = new BitSet();
    for (int row = 0; row < pool.size(); row++) {
      right.set(row, tree.answer(pool.row(row)).label == pool.label(row));
    }
    return right;
  }

  private double weightOf(BitSet rows) {
    return rows.stream().mapToDouble(pool::weight).sum();
  }

  private Rebuild record(Rebuild.Outcome outcome, int leafCount, BitSet right) {
    for (int i = 0; i < chunks.size(); i++) {
      Chunk chunk = chunks.get(i);
      int gained =
          right.get(starts[i], starts[i + 1]).cardinality()
              - rightBefore.get(starts[i], starts[i + 1]).cardinality();
      if (gained != 0) {
        store.put(chunk.with(chunk.status(), chunk.correct() + gained));
      }
    }
    Rebuild rebuild =
        new Rebuild(
            chunks.getLast().id(),
            outcome,
            leafCount,
            pool.size(),
            rightBefore.cardinality(),
            right.cardinality());
    store.add(rebuild);
    return rebuild;
  }
}
