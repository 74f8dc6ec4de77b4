package dev.cordwood.engine;

import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.scoring.OutputRule;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Section;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;

/// Scores made-up rows until the JIT compiler has done its work. Until then vector kernels allocate
/// and run far slower than they will.
///
/// Compiled code belongs to the process and not to a model, so a scorer that runs only code which
/// others have warmed gets one round.
final class WarmUp {
  /// The optimising compiler takes up a method after about this many calls.
  private static final int MIN_SINGLE_ROWS = 20_000;

  private static final long SETTLED_NANOS = Duration.ofMillis(700).toNanos();
  private static final long MIN_NANOS = Duration.ofSeconds(2).toNanos();
  private static final long LIMIT_NANOS = Duration.ofSeconds(10).toNanos();
  private static final int MAX_CELLS = 1 << 22;

  /// Enough for any plan to choose its block kernels.
  private static final int PRIMING_ROWS = 512;

  /// The same for SHAP, whose rows cost hundreds of times as much.
  private static final int EXPLAINED_PRIMING_ROWS = 16;

  /// Short batches take branches that long ones never do, and a first one would undo compiled code.
  private static final int[] SHORT_BATCHES = {2, 7, 16, 33, 64, 100};

  /// The [#codePaths] of all scorers that have been warmed.
  private static final Set<String> WARMED = ConcurrentHashMap.newKeySet();

  private final Scorer scorer;
  private final int width;
  private final int rowCount;
  private final double[] doubles;
  private final float[] floats;
  private final float[] out;

  private WarmUp(Scorer scorer, PackedForest forest, int width, int rowCount) {
    this.scorer = scorer.forMadeUpRows();
    this.width = width;
    this.rowCount = rowCount;
    this.doubles = rowsLikeTraining(forest, width, rowCount);
    this.floats = new float[doubles.length];
    this.out = new float[rowCount * scorer.outputWidth()];
    for (int i = 0; i < doubles.length; i++) {
      floats[i] = (float) doubles[i];
    }
  }

  /// The time since `began`, in which planning warmed the kernels, counts towards the limit.
  static void run(Scorer scorer, PackedForest forest, int width, int blockRows, long began) {
    int rowCount =
        Math.clamp(MAX_CELLS / Math.max(width, scorer.outputWidth()), 1, 2 * blockRows - 1);
    long left = Math.max(MIN_NANOS, LIMIT_NANOS - (System.nanoTime() - began));
    List<String> paths = codePaths(scorer, forest);
    new WarmUp(scorer, forest, width, rowCount)
        .runUntilSettled(System.nanoTime() + left, WARMED.containsAll(paths));
    WARMED.addAll(paths);
  }

  /// Names for the code that a scorer runs, equal where two scorers share it.
  static List<String> codePaths(Scorer scorer, PackedForest forest) {
    Metadata metadata = scorer.forest().model().metadata();
    KernelReport kernels = scorer.kernels();
    String shape =
        (metadata.outputCount() == 1 ? " of one, " : " of many, ") + metadata.arithmetic();
    List<String> paths = new ArrayList<>();
    kernels.batch().keySet().forEach(kernel -> paths.add("batch " + kernel + shape));
    kernels.singleRow().keySet().forEach(kernel -> paths.add("row " + kernel + shape));
    paths.add(scorer.output() + " by " + metadata.objective().link() + shape);
    paths.add("aggregate " + metadata.objective().aggregate());
    paths.add("marker " + metadata.features().hasMarker());
    paths.add("stages " + metadata.needsPipeline());
    for (Section section : Section.values()) {
      if (forest.count(section) > 0) {
        paths.add("section " + section);
      }
    }
    return paths;
  }

  /// Takes a scorer through a block, short batches and a lone row, so that no caller waits for a
  /// plan, for classes to load or for scratch memory to grow.
  static void prime(Scorer scorer) {
    int width = scorer.featureCount();
    int most = OutputRule.explains(scorer.output()) ? EXPLAINED_PRIMING_ROWS : PRIMING_ROWS;
    int rowCount = Math.clamp(MAX_CELLS / Math.max(width, scorer.outputWidth()), 1, most);
    double[] rows = new double[rowCount * width];
    float[] out = new float[rowCount * scorer.outputWidth()];
    Scorer lenient = scorer.forMadeUpRows();
    lenient.predict(rows, rowCount, out);
    for (int size : SHORT_BATCHES) {
      if (size < rowCount) {
        lenient.predict(rows, size, out);
      }
    }
    lenient.predict(rows, 1, out);
  }

  private static MemorySegment offHeap(float[] values, Arena arena) {
    MemorySegment array = MemorySegment.ofArray(values);
    return arena.allocate(array.byteSize(), Float.BYTES).copyFrom(array);
  }

  private void runUntilSettled(long deadline, boolean isCompiled) {
    try (Arena arena = Arena.ofShared()) {
      MemorySegment segment = offHeap(floats, arena);
      MemorySegment segmentOut = offHeap(out, arena);
      long lastGain = System.nanoTime();
      long fastest = Long.MAX_VALUE;
      for (int singleRows = 0; ; singleRows += rowCount) {
        long before = System.nanoTime();
        scorer.predict(doubles, rowCount, out);
        if (!scorer.needsDoubles()) {
          scorer.predict(floats, rowCount, out);
          scorer.predict(segment, rowCount, segmentOut);
        }
        scoreShortBatches();
        scoreOneByOne(deadline);
        long now = System.nanoTime();
        if (now - before < 0.9 * fastest) {
          fastest = now - before;
          lastGain = now;
        }
        boolean settled = singleRows >= MIN_SINGLE_ROWS && now - lastGain > SETTLED_NANOS;
        if (isCompiled || settled || now - deadline > 0) {
          return;
        }
      }
    }
  }

  private void scoreShortBatches() {
    for (int size : SHORT_BATCHES) {
      scorer.predict(doubles, Math.min(size, rowCount), out);
      if (!scorer.needsDoubles()) {
        scorer.predict(floats, Math.min(size, rowCount), out);
      }
    }
  }

  private void scoreOneByOne(long deadline) {
    float[] floatRow = new float[width];
    double[] doubleRow = new double[width];
    for (int row = 0; row < rowCount && System.nanoTime() - deadline < 0; row++) {
      System.arraycopy(floats, row * width, floatRow, 0, width);
      System.arraycopy(doubles, row * width, doubleRow, 0, width);
      boolean narrow = row % 2 == 0 && !scorer.needsDoubles();
      if (scorer.outputWidth() == 1) {
        out[row] = narrow ? scorer.predictOne(floatRow) : scorer.predictOne(doubleRow);
      } else if (narrow) {
        scorer.predict(floatRow, 1, out);
      } else {
        scorer.predict(doubleRow, 1, out);
      }
    }
  }

  /// Values at the forest's thresholds, small codes and NaN, so that every branch is compiled.
  private static double[] rowsLikeTraining(PackedForest forest, int width, int rowCount) {
    SplittableRandom random = new SplittableRandom(1);
    double[] rows = random.doubles((long) width * rowCount, -1, 8).map(Math::rint).toArray();
    int nodes = forest.count(Section.NODES);
    for (int draw = 0; nodes > 0 && draw < 4 * rows.length; draw++) {
      int node = random.nextInt(nodes);
      int tag = PackedNode.tag(forest.nodes(), node);
      if (!PackedNode.has(tag, PackedNode.LEAF | PackedNode.CONTINUATION)
          && forest.inputColumn(PackedNode.feature(tag)) < width) {
        int cell = random.nextInt(rowCount) * width + forest.inputColumn(PackedNode.feature(tag));
        if (random.nextInt(20) == 0) {
          rows[cell] = Double.NaN;
        } else if (!PackedNode.has(tag, PackedNode.CATEGORICAL)) {
          rows[cell] = forest.threshold(node);
        }
      }
    }
    return rows;
  }
}
