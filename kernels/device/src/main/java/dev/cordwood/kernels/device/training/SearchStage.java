package dev.cordwood.kernels.device.training;

import dev.cordwood.kernels.device.DeviceArena;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.train.DeviceSearch;
import dev.cordwood.kernels.train.FixedPoint;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The host side of `search.c` and `choose.c`.
final class SearchStage {
  /// One thread does part of each group's work, so many small groups beat a few large ones.
  private static final int GROUP_SIZE = 64;

  private static final int RULES_BYTES = 7 * Long.BYTES + 4 * Integer.BYTES;
  private static final int TRAITS_BYTES = 3 * Integer.BYTES;

  private final DeviceArena arena;
  private final ResidentRows rows;
  private final JobTable jobs;
  private final HistogramStage histograms;
  private final int featureCount;
  private final int maskBytes;
  private final Outbox rules;
  private final Outbox traits;
  private final Outbox masks;

  /// Each feature's best split, for each child of one pass.
  private final DeviceMemory candidates;

  /// Each child's best split, for all passes.
  private final DeviceMemory found;

  SearchStage(
      DeviceArena arena, ResidentRows rows, JobTable jobs, HistogramStage histograms, int maxJobs) {
    this.arena = arena;
    this.rows = rows;
    this.jobs = jobs;
    this.histograms = histograms;
    this.featureCount = rows.layout.featureCount();
    this.maskBytes = Math.ceilDiv(featureCount, Integer.SIZE) * Integer.BYTES;
    this.rules = new Outbox(arena, RULES_BYTES);
    this.traits = new Outbox(arena, (long) featureCount * TRAITS_BYTES);
    this.masks = new Outbox(arena, (1 + 2L * maxJobs) * maskBytes);
    this.candidates = arena.allocate(maxJobs * bytesForJob(featureCount));
    this.found = arena.allocate(2L * JobTable.CAPACITY * SplitRecords.BYTES);
  }

  /// The memory that each job of a pass takes.
  static long bytesForJob(int featureCount) {
    return 2L * featureCount * SplitRecords.BYTES;
  }

  void sendRules(DeviceSearch.Rules tree, FixedPoint scale) {
    rules.send(
        to -> {
          to.putDouble(1.0 / scale.gradientFactor()).putDouble(1.0 / scale.hessianFactor());
          to.putDouble(tree.l1()).putDouble(tree.l2());
          to.putDouble(tree.minGain()).putDouble(tree.eraAgreement()).putLong(tree.minHessian());
          to.putInt(tree.minLeafRows()).putInt(tree.maxDepth()).putInt(tree.groupRows());
          to.putInt(tree.unconstrained() ? 1 : 0);
        });
    traits.send(
        to -> {
          for (DeviceSearch.Feature feature : tree.features()) {
            to.putInt(feature.categorical() ? 1 : 0);
            to.putInt(feature.absentBin()).putInt(feature.direction());
          }
        });
  }

  /// The tree's candidates, and then those of each child of the first pass.
  void sendCandidates(List<BitSet> sets) {
    masks.send(to -> sets.forEach(set -> to.put(Arrays.copyOf(set.toByteArray(), maskBytes))));
  }

  void search(JobTable.Pass pass) {
    int children = 2 * pass.jobCount();
    launch(
        TrainingKernel.SEARCH_SPLITS,
        children * featureCount,
        jobs.memory(),
        pass.firstJob(),
        rules.memory,
        rows.columns,
        traits.memory,
        featureCount,
        masks.memory,
        pass.firstJob() == 0 ? 1 : 0,
        histograms.pool,
        histograms.eraCount,
        rows.layout.totalBins(),
        candidates);
    launch(
        TrainingKernel.CHOOSE_SPLITS, children, pass.firstJob(), candidates, featureCount, found);
  }

  /// Has the device choose the jobs of the pass after this one.
  void follow(JobTable.Pass pass, double minGain) {
    launch(
        TrainingKernel.FOLLOW_SPLITS,
        1,
        jobs.memory(),
        pass.firstJob(),
        pass.jobCount(),
        rules.memory,
        minGain,
        jobs.tileRows(),
        found);
  }

  /// Waits, and returns what was found for both children of each job.
  SplitRecords.@Nullable Found[] read(int jobCount) {
    SplitRecords.@Nullable Found[] splits = new SplitRecords.@Nullable Found[2 * jobCount];
    byte[] bytes = new byte[splits.length * SplitRecords.BYTES];
    arena.read(found, 0, MemorySegment.ofArray(bytes));
    ByteBuffer records = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < splits.length; i++) {
      splits[i] = SplitRecords.get(records);
    }
    return splits;
  }

  private void launch(TrainingKernel kernel, int groups, Object... arguments) {
    arena.launch(kernel, groups, Math.min(GROUP_SIZE, arena.groupSize(kernel)), arguments);
  }
}
