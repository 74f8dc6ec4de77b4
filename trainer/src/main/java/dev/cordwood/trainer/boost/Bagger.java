package dev.cordwood.trainer.boost;

import dev.cordwood.kernels.train.TrainingDevice;
import dev.cordwood.kernels.train.TrainingRows;
import dev.cordwood.kernels.train.cpu.BinnedScorer;
import dev.cordwood.kernels.train.cpu.CpuTraining;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.loss.FittedLoss;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/// The rounds of a random forest. They do not depend on each other, and most leaves of a deep tree
/// are too small to share among threads, so on the CPU each thread grows whole rounds ahead.
public final class Bagger implements Rounds {
  /// A thread that grows its own rounds needs about this for each margin, and a copy of the bins.
  private static final int BYTES_PER_MARGIN = 32;

  private final ThreadTeam team;
  private final List<BaggedTrees> growers = new ArrayList<>();
  private final Map<Integer, List<GrownTree>> ahead = new ConcurrentHashMap<>();
  private final BinnedScorer scorer;
  private final float[] margins;

  /// It adds the trees to `margins`.
  public Bagger(
      BinnedRows data,
      TrainingRows rows,
      FittedLoss loss,
      GbdtSettings settings,
      float[] margins,
      TrainingDevice device,
      ThreadTeam team) {
    this.team = team;
    this.scorer = new BinnedScorer(rows.bins(), team);
    this.margins = margins;
    long bytes = data.byteSize() + (long) BYTES_PER_MARGIN * margins.length;
    int count = Math.clamp(Runtime.getRuntime().maxMemory() / 4 / bytes, 1, team.size());
    if (device instanceof CpuTraining && 2 * count > team.size()) {
      for (int i = 0; i < count; i++) {
        // A team of one has no threads to close.
        ThreadTeam alone = new ThreadTeam(1);
        growers.add(
            new BaggedTrees(rows, data.bins(), loss, settings, new CpuTraining(alone), alone));
      }
    } else {
      growers.add(new BaggedTrees(rows, data.bins(), loss, settings, device, team));
    }
  }

  @Override
  public List<GrownTree> round(int round, int roundsLeft) {
    if (ahead.isEmpty()) {
      team.run(
          Math.min(growers.size(), roundsLeft),
          i -> ahead.put(round + i, growers.get(i).grow(round + i)));
    }
    List<GrownTree> trees = Objects.requireNonNull(ahead.remove(round));
    trees.forEach(tree -> scorer.add(tree.binned(), margins));
    return trees;
  }

  @Override
  public float[] margins() {
    return margins;
  }

  @Override
  public void close() {
    growers.forEach(BaggedTrees::close);
  }
}
