package dev.cordwood.kernels.device.training;

import dev.cordwood.kernels.device.DeviceArena;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.DeviceSearch;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.Histograms;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/// The host side of `histogram.c`.
final class HistogramStage {
  private static final int BYTE_FIELDS = 3;
  private static final int WORD_FIELDS = 1 + Integer.BYTES * BYTE_FIELDS;

  /// With fewer tiles than this for each compute unit, several groups share a tile's features.
  private static final int GROUPS_PER_COMPUTE_UNIT = 4;

  final int eraCount;

  /// All histograms, each in a slot.
  final DeviceMemory pool;

  private final DeviceArena arena;
  private final ResidentRows rows;
  private final JobTable jobs;
  private final int length;
  private final DeviceMemory words;
  private final DeviceMemory total;
  private BitSet features = new BitSet();
  private int wordCount;
  private int output;
  private FixedPoint scale = new FixedPoint(1, 1);

  HistogramStage(DeviceArena arena, ResidentRows rows, JobTable jobs, int eraCount, int slots) {
    this.arena = arena;
    this.rows = rows;
    this.jobs = jobs;
    this.eraCount = eraCount;
    this.length = Histograms.length(rows.layout, eraCount);
    this.words = arena.allocate((long) rows.layout.rowBytes() * WORD_FIELDS);
    this.total = arena.allocate(SplitRecords.SUMS_BYTES);
    this.pool = arena.allocate((long) slots * length * Long.BYTES);
  }

  void beginTree(int treeOutput, FixedPoint treeScale, BitSet treeFeatures) {
    output = treeOutput;
    scale = treeScale;
    if (!features.equals(treeFeatures)) {
      int[] table = wordTable(rows.layout, treeFeatures);
      arena.write(MemorySegment.ofArray(table), words, 0);
      wordCount = table.length / WORD_FIELDS;
      features = (BitSet) treeFeatures.clone();
    }
  }

  /// Builds the histogram of each child that does not get it by [#subtract]ing.
  void build(JobTable.Pass pass) {
    forEachSum(pass, TrainingKernel.CLEAR_HISTOGRAMS);
    List<Object> arguments =
        new ArrayList<>(
            List.of(
                jobs.memory(),
                pass.firstJob(),
                pass.jobCount(),
                rows.bins,
                rows.layout.rowBytes() / Integer.BYTES,
                words,
                wordCount,
                rows.pairs,
                output * rows.count,
                scale.gradientFactor(),
                scale.hessianFactor(),
                rows.sampled,
                rows.lists,
                rows.count,
                pool,
                length / Histograms.SUMS));
    if (eraCount > 1) {
      arguments.addAll(List.of(rows.eras, rows.layout.totalBins()));
    }
    int enough = GROUPS_PER_COMPUTE_UNIT * arena.hardware().computeUnits();
    int tiles = pass.builtTiles();
    arena.launch(
        eraCount > 1 ? TrainingKernel.BUILD_ERA_HISTOGRAMS : TrainingKernel.BUILD_HISTOGRAMS,
        tiles * Math.min(wordCount, Math.ceilDiv(enough, Math.max(1, tiles))),
        jobs.groupSize,
        arguments.toArray());
  }

  void subtract(JobTable.Pass pass) {
    forEachSum(pass, TrainingKernel.SUBTRACT_HISTOGRAMS);
  }

  /// Waits, and copies slot 0.
  void read(long[] into) {
    arena.read(pool, 0, MemorySegment.ofArray(into).asSlice(0, (long) length * Long.BYTES));
  }

  /// Waits, and returns the sums of the rows whose histogram is in slot 0.
  DeviceSearch.Sums readTotal() {
    int feature = features.nextSetBit(0);
    arena.launch(
        TrainingKernel.TOTAL_HISTOGRAM,
        1,
        arena.groupSize(TrainingKernel.TOTAL_HISTOGRAM),
        pool,
        rows.layout.firstBin(feature),
        rows.layout.binCount(feature),
        eraCount,
        rows.layout.totalBins(),
        total);
    long[] sums = new long[Histograms.SUMS];
    arena.read(total, 0, MemorySegment.ofArray(sums));
    return new DeviceSearch.Sums(
        sums[Histograms.GRADIENT], sums[Histograms.HESSIAN], sums[Histograms.COUNT]);
  }

  private void forEachSum(JobTable.Pass pass, TrainingKernel kernel) {
    arena.launchSliced(
        pass.jobCount(),
        length,
        kernel,
        jobs.memory(),
        pass.firstJob(),
        pass.jobCount(),
        pool,
        length);
  }

  /// The `Word`s of the kernel.
  private static int[] wordTable(BinLayout layout, BitSet features) {
    Map<Integer, int[]> byIndex = new TreeMap<>();
    for (int feature : features.stream().toArray()) {
      int[] word =
          byIndex.computeIfAbsent(
              layout.byteOf(feature) / Integer.BYTES, HistogramStage::emptyWord);
      int at = 1 + layout.byteOf(feature) % Integer.BYTES * BYTE_FIELDS;
      if (layout.shiftOf(feature) == 0) {
        word[at] = layout.firstBin(feature);
        word[at + 1] = layout.maskOf(feature);
      } else {
        word[at + 2] = layout.firstBin(feature);
      }
    }
    return byIndex.values().stream().flatMapToInt(Arrays::stream).toArray();
  }

  private static int[] emptyWord(int index) {
    int[] word = new int[WORD_FIELDS];
    Arrays.fill(word, -1);
    word[0] = index;
    return word;
  }
}
