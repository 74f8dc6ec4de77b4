package dev.cordwood.trainer.data;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;

/// The few cells that lie between a cut and its midpoint (see [FeatureBins]), and so had another
/// bin in version 0.1.0. With them, binned rows still know that version's checkpoints, whose
/// checksum is over its bins, and give its forests' exact answers.
final class MovedCells {
  static final MovedCells NONE = new MovedCells(List.of());

  private static final int MIN_SLICE_ROWS = 1024;

  private record Cell(int row, int feature, int binByMidpoints) {}

  private final List<Cell> cells;

  private MovedCells(List<Cell> cells) {
    this.cells = cells;
  }

  /// `binned` holds these values, whose rows are numbered from `firstRow`.
  static MovedCells among(
      RowValues values, BinMatrix binned, FeatureBins bins, int firstRow, ThreadTeam team) {
    Queue<Cell> cells = new ConcurrentLinkedQueue<>();
    FeatureCuts[] midpoints = bins.midpoints().toArray(FeatureCuts[]::new);
    int[] features =
        IntStream.range(0, midpoints.length)
            .filter(feature -> mayMove(bins, feature, values.holdsDoubles()))
            .toArray();
    team.slices(
        features.length == 0 ? 0 : binned.rowCount(),
        MIN_SLICE_ROWS,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            for (int feature : features) {
              double value = values.value(row, feature);
              double[] cuts = midpoints[feature].values();
              int bin = binned.bin(row, feature);
              if ((bin > 0 && bin <= cuts.length && value > cuts[bin - 1])
                  || (bin > 1 && value <= cuts[bin - 2])) {
                cells.add(new Cell(firstRow + row, feature, midpoints[feature].bin(value)));
              }
            }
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

  /// Gives the cells the bins that the midpoints would.
  void moveBack(BinMatrix matrix) {
    BinLayout layout = matrix.layout();
    for (Cell cell : cells) {
      long at = (long) cell.row * layout.rowBytes() + layout.byteOf(cell.feature);
      int change = cell.binByMidpoints - matrix.bin(cell.row, cell.feature);
      int packed = matrix.bytes().get(JAVA_BYTE, at) + (change << layout.shiftOf(cell.feature));
      matrix.bytes().set(JAVA_BYTE, at, (byte) packed);
    }
  }

  private static boolean mayMove(FeatureBins bins, int feature, boolean doubles) {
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
