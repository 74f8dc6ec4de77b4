package dev.cordwood.trainer.data;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinLists;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;

/// The few cells that lie between a cut and its midpoint (see [FeatureBins]), and so had another
/// bin in version 0.1.0. With them, binned rows still know that version's checkpoints, whose
/// checksum is over its bins, and give its forests' exact answers.
final class MovedCells {
  static final MovedCells NONE = new MovedCells(List.of());

  private static final int MIN_SLICE_ROWS = 1024;
  private static final int BLOCK_CELLS = 1 << 14;

  private record Cell(int row, int feature, int binByMidpoints) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Finder(
      RowValues values,
      BinMatrix binned,
      FeatureCuts[] midpoints,
      int firstRow,
      Queue<Cell> found) {
    void amongNarrow(int[] features, int first, int count) {
      long width = binned.layout().rowBytes();
      byte[] rows = binned.bytes().asSlice(first * width, count * width).toArray(JAVA_BYTE);
      for (int feature : features) {
        amongColumn(feature, first, count, rows);
      }
    }

    void amongListed(SparseValues sparse, int from, int to) {
      for (int row = from; row < to; row++) {
        for (int entry = sparse.start(row); entry < sparse.start(row + 1); entry++) {
          int feature = sparse.column(entry);
          if (binned.layout().isListed(feature)) {
            check(row, feature, sparse.stored(entry), binned.bin(row, feature), midpoints[feature]);
          }
        }
      }
    }

    private void amongColumn(int feature, int first, int count, byte[] rows) {
      BinLayout layout = binned.layout();
      FeatureCuts earlier = midpoints[feature];
      for (int i = 0, at = layout.byteOf(feature); i < count; i++, at += layout.rowBytes()) {
        check(
            first + i,
            feature,
            values.value(first + i, feature),
            layout.binIn(rows[at] & 0xFF, feature),
            earlier);
      }
    }

    private void check(int row, int feature, double value, int bin, FeatureCuts earlier) {
      double[] cuts = earlier.values();
      if ((bin > 0 && bin <= cuts.length && value > cuts[bin - 1])
          || (bin > 1 && value <= cuts[bin - 2])) {
        found.add(new Cell(firstRow + row, feature, earlier.bin(value)));
      }
    }
  }

  private final List<Cell> cells;

  private MovedCells(List<Cell> cells) {
    this.cells = cells;
  }

  /// `binned` holds these values, whose rows are numbered from `firstRow`.
  static MovedCells among(
      RowValues values, BinMatrix binned, FeatureBins bins, int firstRow, ThreadTeam team) {
    Queue<Cell> cells = new ConcurrentLinkedQueue<>();
    FeatureCuts[] midpoints = bins.midpoints().toArray(FeatureCuts[]::new);
    boolean doubles = values.holdsDoubles();
    int[] features =
        Arrays.stream(binned.layout().narrowFeatures())
            .filter(feature -> mayMove(bins, feature, doubles))
            .toArray();
    team.slices(
        features.length == 0 && !binned.layout().hasListedFeatures() ? 0 : binned.rowCount(),
        MIN_SLICE_ROWS,
        (from, to) -> {
          Finder finder = new Finder(values, binned, midpoints, firstRow, cells);
          int blockRows = Math.max(1, BLOCK_CELLS / Math.max(1, features.length));
          for (int first = from; first < to; first += blockRows) {
            finder.amongNarrow(features, first, Math.min(blockRows, to - first));
          }
          if (values instanceof SparseValues sparse) {
            finder.amongListed(sparse, from, to);
          }
        });
    return new MovedCells(List.copyOf(cells));
  }

  static MovedCells join(List<MovedCells> parts) {
    return new MovedCells(parts.stream().flatMap(part -> part.cells.stream()).toList());
  }

  boolean isEmpty() {
    return cells.isEmpty();
  }

  /// Those of some ascending rows, which are numbered anew.
  MovedCells select(int[] rows) {
    return new MovedCells(
        cells.stream()
            .map(
                cell ->
                    new Cell(
                        Arrays.binarySearch(rows, cell.row), cell.feature, cell.binByMidpoints))
            .filter(cell -> cell.row >= 0)
            .toList());
  }

  /// Gives the cells the bins that the midpoints would: in place, but for the lists, which are
  /// returned.
  BinLists moveBack(BinMatrix matrix) {
    BinLayout layout = matrix.layout();
    Map<Integer, SortedMap<Integer, Integer>> listedByRow = new HashMap<>();
    for (Cell cell : cells) {
      if (layout.isListed(cell.feature)) {
        listedByRow
            .computeIfAbsent(cell.row, unused -> new TreeMap<>())
            .put(cell.feature, cell.binByMidpoints);
      } else {
        long at = (long) cell.row * layout.rowBytes() + layout.byteOf(cell.feature);
        int change = cell.binByMidpoints - matrix.bin(cell.row, cell.feature);
        int packed = matrix.bytes().get(JAVA_BYTE, at) + (change << layout.shiftOf(cell.feature));
        matrix.bytes().set(JAVA_BYTE, at, (byte) packed);
      }
    }
    return listedByRow.isEmpty() ? matrix.lists() : changed(matrix, listedByRow);
  }

  private static BinLists changed(
      BinMatrix matrix, Map<Integer, SortedMap<Integer, Integer>> binsByRow) {
    BinLists old = matrix.lists();
    BinLists.Builder lists = new BinLists.Builder();
    for (int row = 0; row < matrix.rowCount(); row++) {
      SortedMap<Integer, Integer> bins = binsByRow.get(row);
      if (bins == null) {
        lists.addRow(old, row);
        continue;
      }
      for (int at = old.rowStarts()[row]; at < old.rowStarts()[row + 1]; at++) {
        bins.putIfAbsent(BinLists.featureOf(old.entries()[at]), BinLists.binOf(old.entries()[at]));
      }
      bins.forEach((feature, bin) -> lists.add(BinLists.entry(feature, bin)));
      lists.endRow();
    }
    return lists.build();
  }

  private static boolean mayMove(FeatureBins bins, int feature, boolean doubles) {
    if (bins.features().get(feature).categorical()) {
      return false;
    }
    double[] cuts = bins.features().get(feature).values();
    double[] midpoints = bins.midpoints().get(feature).values();
    return IntStream.range(0, cuts.length)
        .anyMatch(
            i ->
                doubles
                    ? cuts[i] != midpoints[i]
                    : PackedNode.narrow(cuts[i]) != PackedNode.narrow(midpoints[i]));
  }
}
