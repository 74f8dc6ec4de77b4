package dev.cordwood.kernels.device.training;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.device.DeviceArena;
import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.BinTree;
import dev.cordwood.kernels.train.DeviceSearch;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.Gradients;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.RowSample;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.TrainingRows;
import java.lang.foreign.MemorySegment;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Joins the stages of a round on a device. It reserves all its memory when it is made.
///
/// Trees grow through [#deviceSearch]. [#split] and [#histogram] run the same kernels for one node,
/// with a wait each, so that their results can be compared with the CPU's.
final class DeviceBackend implements TrainingBackend {
  private final DeviceArena arena;
  private final Optional<DeviceBins.Loan> keptBins;
  private final ResidentRows rows;
  private final GradientStage gradients;
  private final SampleStage sampler;
  private final ResidentTree.Stages stages;
  private final Map<Integer, RowRange> ranges = new HashMap<>();
  private final float[] hostMargins;
  private boolean hostMarginsAreCurrent = true;
  private @Nullable ResidentTree growing;

  DeviceBackend(
      DeviceArena arena,
      Optional<DeviceBins.Loan> keptBins,
      TrainingRows given,
      Gradients loss,
      float[] margins) {
    this.arena = arena;
    this.keptBins = keptBins;
    this.rows = new ResidentRows(arena, keptBins.map(DeviceBins.Loan::memory), given, margins);
    this.gradients = GradientStage.of(arena, rows, given.targets(), loss, this::margins);
    this.sampler = new SampleStage(arena, rows, given);
    this.hostMargins = margins;
    JobTable jobs = new JobTable(arena);
    PartitionStage partitions = new PartitionStage(arena, rows, jobs);
    long histogramBytes = (long) Histograms.length(rows.layout, given.eraCount()) * Long.BYTES;
    HistogramBudget budget = HistogramBudget.of(arena, rows, histogramBytes);
    HistogramStage histograms =
        new HistogramStage(arena, rows, jobs, given.eraCount(), budget.slots());
    SearchStage search = new SearchStage(arena, rows, jobs, histograms, budget.jobs());
    this.stages = new ResidentTree.Stages(jobs, partitions, histograms, search, budget);
  }

  @Override
  public float[] beginRound(RowSample sample) {
    gradients.compute();
    return sampler.draw(sample);
  }

  @Override
  public void beginTree(int output, FixedPoint scale, BitSet features) {
    stages.histograms().beginTree(output, scale, features);
    growing = new ResidentTree(stages, scale, sampler.sampled());
    ranges.clear();
    ranges.put(0, sampler.sampled());
  }

  @Override
  public Optional<DeviceSearch> deviceSearch() {
    return Optional.of(requireNonNull(growing, "no tree has begun"));
  }

  @Override
  public void split(int node, BinTest test, int left) {
    RowRange parent = rowsOf(node);
    stages.partitions().partition(stages.jobs().send(Job.moving(parent, test)));
    int leftCount = stages.jobs().readLeftCount();
    ranges.remove(node);
    ranges.put(left, parent.left(leftCount));
    ranges.put(left + 1, parent.right(leftCount));
  }

  @Override
  public void histogram(int node, long[] into) {
    stages.histograms().build(stages.jobs().send(Job.summing(rowsOf(node))));
    stages.histograms().read(into);
  }

  @Override
  public void finishTree(BinTree tree) {
    stages.partitions().addLeaves(tree);
    hostMarginsAreCurrent = false;
  }

  @Override
  public float[] margins() {
    if (!hostMarginsAreCurrent) {
      arena.read(rows.margins, 0, MemorySegment.ofArray(hostMargins));
      hostMarginsAreCurrent = true;
    }
    return hostMargins;
  }

  /// The arena goes first, since its queued commands may still read the bins.
  @Override
  public void close() {
    try {
      arena.close();
    } finally {
      keptBins.ifPresent(DeviceBins.Loan::close);
    }
  }

  private RowRange rowsOf(int node) {
    return requireNonNull(ranges.get(node), "the node has been split, or was never made");
  }
}
