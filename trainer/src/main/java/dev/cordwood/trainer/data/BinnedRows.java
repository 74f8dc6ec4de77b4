package dev.cordwood.trainer.data;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.SharedMemory;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinLists;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.BinTree;
import dev.cordwood.kernels.train.Draws;
import dev.cordwood.kernels.train.ResidentBins;
import dev.cordwood.kernels.train.cpu.BinnedScorer;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.BinnedDataset;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A [BinnedDataset], and the owner of its memory.
public final class BinnedRows implements BinnedDataset {
  static final Cleaner CLEANER = Cleaner.create();

  /// Memory that is freed on request, or else once it is unreachable.
  static final class Memory {
    final MemorySegment bytes;
    final SharedMemory owner;
    final Cleaner.Cleanable cleanup;

    /// The copy that a device has kept of the bins.
    ResidentBins resident = ResidentBins.NONE;

    @SuppressWarnings("MustBeClosedChecker") // The cleaner takes over the arena.
    Memory(long size) {
      Arena arena = Arena.ofShared();
      owner = new SharedMemory(arena);
      cleanup = CLEANER.register(this, owner::close);
      bytes = arena.allocate(size, Long.BYTES);
    }
  }

  private final FeatureBins bins;
  private final Memory memory;
  private final BinMatrix matrix;
  private final Labels labels;
  private final MovedCells moved;
  private final @Nullable Forest base;
  private final float[] baseMargins;

  BinnedRows(
      FeatureBins bins,
      BinLayout layout,
      Memory memory,
      BinLists lists,
      Labels labels,
      MovedCells moved,
      @Nullable Forest base,
      float[] baseMargins) {
    this.bins = bins;
    this.memory = memory;
    this.matrix =
        new BinMatrix(
            layout,
            labels.rowCount(),
            memory.bytes.asSlice(0, (long) labels.rowCount() * layout.rowBytes()),
            lists);
    this.labels = labels;
    this.moved = moved;
    this.base = base;
    this.baseMargins = baseMargins;
  }

  /// Its memory lives only while this set is open and reachable.
  public BinMatrix matrix() {
    if (!memory.owner.isOpen()) {
      throw new IllegalStateException("the binned data set is closed");
    }
    return matrix;
  }

  public ResidentBins resident() {
    return memory.resident;
  }

  public Labels labels() {
    return labels;
  }

  @Override
  public int rowCount() {
    return labels.rowCount();
  }

  @Override
  public Schema schema() {
    return bins.schema();
  }

  @Override
  public FeatureBins bins() {
    return bins;
  }

  @Override
  public long byteSize() {
    return matrix.bytes().byteSize() + matrix.lists().byteSize();
  }

  @Override
  public BinnedDataset orderedBy(double[] importance) {
    int features = schema().featureCount();
    if (importance.length != features) {
      throw new IllegalArgumentException(
          "there are " + importance.length + " importances for " + features + " features");
    }
    BinLayout layout =
        bins.layout(
            IntStream.range(0, features)
                .boxed()
                .sorted(Comparator.comparingDouble(feature -> -importance[feature]))
                .mapToInt(Integer::intValue)
                .toArray());
    BinMatrix from = matrix();
    Memory copy = new Memory((long) rowCount() * layout.rowBytes());
    from.copyTo(layout, copy.bytes);
    return new BinnedRows(bins, layout, copy, from.lists(), labels, moved, base, baseMargins);
  }

  /// A copy of some ascending rows, which the caller must close.
  public BinnedRows select(int[] rows) {
    MemorySegment from = matrix().bytes();
    long width = matrix.layout().rowBytes();
    Memory copy = new Memory(rows.length * width);
    for (int i = 0; i < rows.length; i++) {
      MemorySegment.copy(from, rows[i] * width, copy.bytes, i * width, width);
    }
    return new BinnedRows(
        bins,
        matrix.layout(),
        copy,
        matrix.lists().select(rows),
        labels.select(rows),
        moved.select(rows),
        base,
        Labels.select(baseMargins, rows, baseMargins.length / rowCount()));
  }

  /// The forest that these rows were binned on top of, if it is this one with its label lists
  /// settled by their table; otherwise this one.
  public Forest asBinned(Forest forest) {
    return base != null
            && !forest.equals(base)
            && ForestAccess.modelOf(base).settles(ForestAccess.modelOf(forest))
        ? base
        : forest;
  }

  @Override
  public float[] margins(Forest forest) {
    if (asBinned(forest).equals(base)) {
      return baseMargins.clone();
    }
    Model model = ForestAccess.modelOf(forest);
    labels.requireOffsetsFit(forest);
    Schemas.requireAgreement(schema(), Schema.of(forest));
    PackedForest packed = model.packed();
    if (!model.metadata().objective().aggregate().adds()) {
      throw new DataException("the forest does not add its trees, so it needs the raw rows");
    }
    if (!model.metadata().needsOnlyMargins()) {
      throw new DataException("the forest has steps outside its trees, so it needs the raw rows");
    }
    boolean replaced = labels.hasOffsets() && model.metadata().offsetsReplaceBase();
    float[] margins =
        startingFrom(output -> replaced ? 0 : packed.baseMargin(output), packed.outputCount());
    try (ThreadTeam alone = new ThreadTeam(1);
        BinnedRows earlier = byMidpoints()) {
      BinnedScorer scorer = new BinnedScorer(matrix(), alone);
      BinnedScorer earlierScorer =
          earlier == null ? null : new BinnedScorer(earlier.matrix(), alone);
      for (int tree = 0, trees = packed.treesIn(model.defaultRounds()); tree < trees; tree++) {
        BinTree binned = bins.tree(packed.firstOutput(tree), bins.nodes(packed, tree));
        (earlierScorer != null && bins.splitsAtMidpoints(packed, tree) ? earlierScorer : scorer)
            .add(binned, margins);
      }
    } finally {
      Reference.reachabilityFence(this);
      Reference.reachabilityFence(forest);
    }
    return margins;
  }

  @Override
  public float[] predict(Forest forest) {
    return Predictions.of(margins(forest), ForestAccess.modelOf(forest));
  }

  /// Row-major margins that are a constant for each output, plus the offsets.
  public float[] startingFrom(IntToDoubleFunction marginOfOutput, int outputs) {
    if ((long) rowCount() * Math.max(2, outputs) > Integer.MAX_VALUE - 8) {
      throw new DataException(
          rowCount() + " rows of " + outputs + " outputs are more than one run can hold");
    }
    float[] margins = new float[rowCount() * outputs];
    for (int i = 0; i < margins.length; i++) {
      margins[i] = i < outputs ? (float) marginOfOutput.applyAsDouble(i) : margins[i - outputs];
    }
    return labels.addOffsets(margins);
  }

  /// Tells this data from any other that would train another model, whatever its layout.
  public long checksum() {
    long sum;
    try (BinnedRows earlier = byMidpoints()) {
      sum = BinChecksum.of(earlier == null ? matrix() : earlier.matrix(), bins);
    }
    for (float[] values : List.of(labels.targets(), labels.weights(), labels.offsets())) {
      sum = Draws.digest(sum, values);
    }
    sum =
        IntStream.concat(Arrays.stream(labels.eras()), Arrays.stream(labels.groups()))
            .asLongStream()
            .reduce(Draws.bits(sum, labels.eras().length), Draws::bits);
    try {
      return BinChecksum.withRarerLabels(sum, matrix(), bins);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  /// A copy as version 0.1.0 would have binned the rows, which the caller must close.
  public BinnedRows asFirstRelease() {
    FeatureBins earlier = bins.asFirstRelease();
    BinLayout layout = earlier.layout();
    Memory copy = new Memory((long) rowCount() * layout.rowBytes());
    try (BinnedRows movedBack = byMidpoints()) {
      BinMatrix from = movedBack == null ? matrix() : movedBack.matrix();
      int[] features = layout.unlistedFeatures();
      byte[][] newBins = bins.firstReleaseBins(features);
      byte[] cells = new byte[layout.rowBytes()];
      for (int row = 0; row < rowCount(); row++) {
        Arrays.fill(cells, (byte) 0);
        for (int i = 0; i < features.length; i++) {
          layout.put(features[i], newBins[i][from.bin(row, features[i])] & 0xFF, cells, 0);
        }
        MemorySegment.copy(
            cells, 0, copy.bytes, JAVA_BYTE, (long) row * cells.length, cells.length);
      }
      return new BinnedRows(
          earlier, layout, copy, from.lists(), labels, MovedCells.NONE, base, baseMargins);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  @Override
  public void close() {
    memory.cleanup.clean();
    memory.resident.close();
  }

  /// A copy with the numbers in the bins of version 0.1.0, or null when they are in those.
  private @Nullable BinnedRows byMidpoints() {
    if (moved.isEmpty()) {
      return null;
    }
    BinnedRows copy = select(IntStream.range(0, rowCount()).toArray());
    BinLists lists = moved.moveBack(copy.matrix());
    return new BinnedRows(
        bins, matrix.layout(), copy.memory, lists, labels, MovedCells.NONE, base, baseMargins);
  }
}
