package dev.cordwood.trainer.data;

import static java.util.Objects.requireNonNull;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.MarkedRows;
import dev.cordwood.engine.model.MissingMarker;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.offload.TrainingDevices;
import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinLists;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.ResidentBins;
import dev.cordwood.kernels.train.TrainingDevice;
import dev.cordwood.kernels.train.cpu.CpuTraining;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.BinnedDataset;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.support.Checks;
import java.lang.foreign.MemorySegment;
import java.lang.ref.Cleaner;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Fills [BinnedRows].
public final class BinnedRowsBuilder implements BinnedDataset.Builder {
  /// The threads that bin every batch. They end on request, or else once the builder is
  /// unreachable, as one that is given up cannot be closed.
  private record BinningThreads(ThreadTeam team, Cleaner.Cleanable ending) {}

  /// Up to this width, sparse rows are stored dense for a GPU that was asked for, as it needs.
  private static final int MAX_EXPANDED_FEATURES = 1 << 12;

  private FeatureBins bins;
  private BinLayout layout;
  private final List<Labels> labels = new ArrayList<>();
  private final List<MovedCells> moved = new ArrayList<>();
  private final BinLists.Builder lists = new BinLists.Builder();
  private final List<float[]> baseMargins = new ArrayList<>();
  private BinnedRows.Memory memory = new BinnedRows.Memory(0);
  private int rowCount;
  private int threads = 1;
  private Device choice = Device.CPU;
  private @Nullable Forest base;
  private @Nullable Scorer baseScorer;
  private @Nullable BinningThreads binningThreads;
  private boolean built;

  public BinnedRowsBuilder(FeatureBins bins) {
    this.bins = bins;
    this.layout = bins.layout();
  }

  /// Starts compiling the histogram kernel in the background, so that the first trees have it.
  public static void expectLargeRun() {
    CpuTraining.expectLargeRun();
  }

  @Override
  public BinnedRowsBuilder threads(int threads) {
    this.threads = Checks.threads(threads);
    return this;
  }

  @Override
  public BinnedRowsBuilder device(Device device) {
    this.choice = requireNonNull(device);
    boolean named = device == Device.OPENCL || device == Device.CUDA;
    if (named && rowCount == 0 && layout.featureCount() <= MAX_EXPANDED_FEATURES) {
      bins = new FeatureBins(bins.schema(), bins.features(), bins.midpoints());
      layout = bins.layout();
    }
    return this;
  }

  @Override
  public BinnedRowsBuilder onTopOf(Forest forest) {
    if (rowCount > 0) {
      throw new IllegalStateException("the forest must be named before the first batch");
    }
    Schemas.requireAgreement(bins.schema(), Schema.of(forest));
    base = forest;
    baseScorer = Scorer.builder(forest).output(Output.MARGIN).device(Device.CPU).build();
    return this;
  }

  @Override
  public BinnedRowsBuilder add(Dataset batch) {
    requireUnbuilt();
    return add(batch, TrainingDevices.of(choice, new CpuTraining(team()), threads), team());
  }

  public BinnedRowsBuilder add(Dataset batch, TrainingDevice device, ThreadTeam team) {
    requireUnbuilt();
    device.requireSupport(layout, feature -> Schemas.features(bins.schema()).name(feature));
    RawRows rows = ((RawRows) batch).fitting(bins.schema());
    if (!labels.isEmpty() && !labels.getFirst().isShapedLike(rows.labels())) {
      throw new DataException(
          "the batch differs from the first in its number of targets, or in having weights, offsets, eras or groups");
    }
    if (rows.rowCount() > Integer.MAX_VALUE / 2 - rowCount) {
      throw new DataException("a binned data set holds at most " + Integer.MAX_VALUE / 2 + " rows");
    }
    Rows values = asTheForestReads(rows.values());
    BinLists entries = ListBinner.bin(values, rows.rowCount(), bins.features(), layout);
    if (entries.entries().length > BinLists.MAX_ENTRIES - lists.entryCount()) {
      throw new DataException(
          "a binned data set holds at most " + BinLists.MAX_ENTRIES + " sparse entries");
    }
    if (base != null && baseScorer != null) {
      rows.labels().requireOffsetsFit(base);
      baseMargins.add(rows.score(baseScorer));
    }
    long used = (long) rowCount * layout.rowBytes();
    long needed = used + (long) rows.rowCount() * layout.rowBytes();
    if (needed > memory.bytes.byteSize()) {
      resize(Math.max(needed, used + used / 2), used);
    }
    BinMatrix added = new BinMatrix(layout, rows.rowCount(), memory.bytes.asSlice(used), entries);
    if (rowCount == 0 || !memory.resident.equals(ResidentBins.NONE)) {
      memory.resident = device.binAndKeep(values, bins.features(), added, memory.resident);
    } else {
      device.bin(values, rows.rowCount(), bins.features(), layout, added.bytes());
    }
    moved.add(MovedCells.among(rows.values(), added, bins, rowCount, team));
    for (int row = 0; layout.hasListedFeatures() && row < rows.rowCount(); row++) {
      lists.addRow(entries, row);
    }
    labels.add(rows.labels().copy());
    rowCount += rows.rowCount();
    return this;
  }

  @Override
  public BinnedRows build() {
    requireUnbuilt();
    if (rowCount == 0) {
      throw new DataException("the data has no rows");
    }
    built = true;
    endThreads();
    long used = (long) rowCount * layout.rowBytes();
    if (used < memory.bytes.byteSize()) {
      resize(used, used);
    }
    if (baseScorer != null) {
      baseScorer.close();
    }
    BinnedRows rows =
        new BinnedRows(
            bins,
            layout,
            memory,
            lists.build(),
            labels.size() == 1 ? labels.getFirst() : Labels.join(labels),
            MovedCells.join(moved),
            base,
            Labels.joinFloats(baseMargins));
    labels.clear();
    moved.clear();
    baseMargins.clear();
    return rows;
  }

  private ThreadTeam team() {
    if (binningThreads == null || binningThreads.team().size() != threads) {
      endThreads();
      ThreadTeam team = new ThreadTeam(threads);
      binningThreads = new BinningThreads(team, BinnedRows.CLEANER.register(this, team::close));
    }
    return binningThreads.team();
  }

  private void endThreads() {
    if (binningThreads != null) {
      binningThreads.ending().clean();
      binningThreads = null;
    }
  }

  private void resize(long size, long used) {
    BinnedRows.Memory larger = new BinnedRows.Memory(size);
    MemorySegment.copy(memory.bytes, 0, larger.bytes, 0, used);
    memory.cleanup.clean();
    larger.resident = memory.resident;
    memory = larger;
  }

  /// New trees inherit the earlier forest's marker for a missing value.
  private Rows asTheForestReads(Rows values) {
    if (base != null
        && values instanceof SparseValues sparse
        && Double.compare(sparse.absent(), base.absentValue()) != 0) {
      throw new DataException(
          "the earlier forest takes an absent entry as %s, and these bins take it as %s"
              .formatted(base.absentValue(), sparse.absent()));
    }
    return base == null || Double.isNaN(base.missingValue())
        ? values
        : new MarkedRows().view(values, new MissingMarker(ForestAccess.modelOf(base).metadata()));
  }

  private void requireUnbuilt() {
    if (built) {
      throw new IllegalStateException("the data set has been built");
    }
  }
}
