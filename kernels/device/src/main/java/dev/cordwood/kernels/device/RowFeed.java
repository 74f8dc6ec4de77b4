package dev.cordwood.kernels.device;

import dev.cordwood.kernels.DenseCells;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.device.driver.PinnedMemory;
import java.lang.foreign.MemorySegment;
import java.util.Optional;

/// How the rows of one call cross to the device. All but [Gathered] only copy.
public sealed interface RowFeed {
  /// Picking out one value costs the host about as much as copying this many.
  int GATHER_COST = 8;

  /// The [#rowStride] of rows that arrive as one column for each feature.
  int BY_FEATURE = 0;

  static RowFeed of(
      ForestBuffers forest, Rows rows, Optional<PinnedInput> pinned, ColumnStager stager) {
    int[] columns = forest.columns;
    DenseCells cells = rows.cells().orElse(null);
    if (cells != null && cells.byColumn()) {
      return new ByColumn(cells, columns);
    }
    if (cells != null
        && (pinned.isPresent() || cells.stride() <= (long) GATHER_COST * columns.length)) {
      return new ByRow(cells, pinned);
    }
    boolean wide = forest.comparesDoubles && rows.holdsDoubles();
    return new Gathered(rows, stager, columns.length, wide ? Double.BYTES : Float.BYTES);
  }

  /// Of a value as it crosses.
  int cellBytes();

  /// The values of one row that cross.
  int rowCells();

  default int rowStride() {
    return BY_FEATURE;
  }

  default long rowBytes() {
    return (long) rowCells() * cellBytes();
  }

  /// The pinned memory of our own that a row needs.
  default long stagingBytes() {
    return rowBytes();
  }

  /// Queues the upload of a chunk.
  void send(int firstRow, int count, DeviceArena arena, PinnedMemory staging, DeviceMemory to);

  /// Whole rows in one copy, or in none if they are pinned.
  record ByRow(DenseCells cells, Optional<PinnedInput> pinned) implements RowFeed {
    @Override
    public int cellBytes() {
      return cells.cellBytes();
    }

    @Override
    public int rowCells() {
      return cells.stride();
    }

    @Override
    public int rowStride() {
      return cells.stride();
    }

    @Override
    public long stagingBytes() {
      return pinned.isPresent() ? 0 : rowBytes();
    }

    @Override
    public void send(
        int firstRow, int count, DeviceArena arena, PinnedMemory staging, DeviceMemory to) {
      MemorySegment chunk = cells.values().asSlice(cells.offset(firstRow, 0), rowBytes() * count);
      if (pinned.isPresent()) {
        pinned.get().send(chunk, arena, to);
      } else {
        staging.segment().copyFrom(chunk);
        arena.upload(staging, to, 0, chunk.byteSize());
      }
    }
  }

  /// One copy for each column that the forest reads.
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record ByColumn(DenseCells cells, int[] columns) implements RowFeed {
    @Override
    public int cellBytes() {
      return cells.cellBytes();
    }

    @Override
    public int rowCells() {
      return columns.length;
    }

    @Override
    public void send(
        int firstRow, int count, DeviceArena arena, PinnedMemory staging, DeviceMemory to) {
      long bytes = (long) cellBytes() * count;
      for (int i = 0; i < columns.length; i++) {
        long from = cells.offset(firstRow, columns[i]);
        MemorySegment.copy(cells.values(), from, staging.segment(), i * bytes, bytes);
      }
      arena.upload(staging, to, 0, rowBytes() * count);
    }
  }

  /// Value by value, for rows that are computed or sparse, or of which the forest reads little.
  record Gathered(Rows rows, ColumnStager stager, int rowCells, int cellBytes) implements RowFeed {
    @Override
    public void send(
        int firstRow, int count, DeviceArena arena, PinnedMemory staging, DeviceMemory to) {
      stager.stage(rows, firstRow, count, cellBytes == Double.BYTES, staging.segment());
      arena.upload(staging, to, 0, rowBytes() * count);
    }
  }
}
