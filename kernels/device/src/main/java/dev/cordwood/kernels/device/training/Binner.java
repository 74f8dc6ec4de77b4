package dev.cordwood.kernels.device.training;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.device.Chunks;
import dev.cordwood.kernels.device.ColumnStager;
import dev.cordwood.kernels.device.DeviceArena;
import dev.cordwood.kernels.device.RowFeed;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.PinnedMemory;
import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.FeatureCuts;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// The host side of `bin.c`. Raw rows pass through the device a chunk at a time.
final class Binner {
  private final DeviceArena arena;
  private final BinLayout layout;
  private final int[] columns;
  private final DeviceMemory features;
  private final DeviceMemory cutValues;

  Binner(DeviceArena arena, List<FeatureCuts> cuts, BinLayout layout) {
    this.arena = arena;
    this.layout = layout;
    this.columns =
        IntStream.range(0, cuts.size())
            .boxed()
            .sorted(Comparator.comparingInt(layout::byteOf))
            .mapToInt(Integer::intValue)
            .toArray();
    IntStream.Builder table = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    int firstCut = 0;
    for (int feature : columns) {
      double[] own = cuts.get(feature).values();
      table
          .add(feature)
          .add(layout.byteOf(feature) / Integer.BYTES)
          .add(layout.byteOf(feature) % Integer.BYTES * Byte.SIZE + layout.shiftOf(feature))
          .add(firstCut)
          .add(own.length)
          .add(cuts.get(feature).categorical() ? 1 : 0);
      Arrays.stream(own).forEach(values);
      firstCut += own.length;
    }
    this.features = arena.copyOf(MemorySegment.ofArray(table.build().toArray()));
    this.cutValues = arena.copyOf(MemorySegment.ofArray(values.build().toArray()));
  }

  void bin(Rows rows, int count, MemorySegment into) {
    bin(rows, count, into, null, 0);
  }

  /// Also leaves the bins in `kept`, from its row `firstRow` on.
  void binAndKeep(Rows rows, int count, MemorySegment into, DeviceMemory kept, int firstRow) {
    bin(rows, count, into, kept, firstRow);
  }

  private void bin(
      Rows rows, int count, MemorySegment into, @Nullable DeviceMemory kept, int firstRow) {
    RowFeed feed = feedOf(rows);
    long inputBytes = feed.rowBytes();
    long rowBytes = layout.rowBytes();
    int chunkRows = Math.min(count, Chunks.rows(arena.hardware(), inputBytes + rowBytes));
    PinnedMemory staged = arena.allocatePinned(inputBytes * chunkRows);
    DeviceMemory cells = arena.allocate(inputBytes * chunkRows);
    DeviceMemory bins = kept != null ? kept : arena.allocate(rowBytes * chunkRows);
    for (int done = 0, length; done < count; done += length) {
      length = Math.min(chunkRows, count - done);
      int place = kept != null ? firstRow + done : 0;
      feed.send(done, length, arena, staged, cells);
      arena.launchForEach(
          length,
          TrainingKernel.BIN_ROWS,
          cells,
          length,
          feed.cellBytes() == Double.BYTES ? 1 : 0,
          feed.rowStride(),
          features,
          columns.length,
          cutValues,
          layout.rowBytes() / Integer.BYTES,
          place,
          bins);
      arena.read(bins, place * rowBytes, into.asSlice(done * rowBytes, length * rowBytes));
    }
  }

  /// Whole rows go over as they are.
  private RowFeed feedOf(Rows rows) {
    int cellBytes = rows.holdsDoubles() ? Double.BYTES : Float.BYTES;
    return rows.cells()
        .filter(cells -> !cells.byColumn())
        .<RowFeed>map(cells -> new RowFeed.ByRow(cells, Optional.empty()))
        .orElseGet(
            () -> new RowFeed.Gathered(rows, new ColumnStager(columns), columns.length, cellBytes));
  }
}
