package dev.cordwood.kernels.device.training;

import dev.cordwood.kernels.device.DeviceArena;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.TrainingRows;
import java.lang.foreign.MemorySegment;
import java.util.Optional;
import java.util.stream.IntStream;

/// What all stages of training share on the device. It stays there for the whole run.
final class ResidentRows {
  final int count;
  final int outputs;
  final BinLayout layout;
  final DeviceMemory bins;

  /// The `Column`s of `jobs.c`.
  final DeviceMemory columns;

  /// Row-major.
  final DeviceMemory margins;

  /// For each output, each row's gradient and hessian.
  final DeviceMemory pairs;

  /// Empty unless [#weighted].
  final DeviceMemory weights;

  final boolean weighted;

  /// Each row's era, or empty.
  final DeviceMemory eras;

  /// The numbers of the round's rows, which are the root's list.
  final DeviceMemory sampled;

  /// Two more lists, which deeper nodes take in turn. While no tree grows, any stage may use these
  /// 8 bytes a row.
  final DeviceMemory lists;

  ResidentRows(
      DeviceArena arena, Optional<DeviceMemory> keptBins, TrainingRows rows, float[] firstMargins) {
    count = rows.count();
    outputs = firstMargins.length / count;
    layout = rows.bins().layout();
    MemorySegment hostBins = rows.bins().bytes().asSlice(0, (long) count * layout.rowBytes());
    bins = keptBins.orElseGet(() -> arena.copyOf(hostBins));
    columns = arena.copyOf(MemorySegment.ofArray(columnTable(layout)));
    margins = arena.copyOf(MemorySegment.ofArray(firstMargins));
    pairs = arena.allocate(2L * Float.BYTES * firstMargins.length);
    weights = arena.copyOf(MemorySegment.ofArray(rows.weights()));
    weighted = rows.weights().length > 0;
    eras = arena.copyOf(MemorySegment.ofArray(rows.eras()));
    sampled = arena.allocate((long) Integer.BYTES * count);
    lists = arena.allocate(2L * Integer.BYTES * count);
  }

  private static int[] columnTable(BinLayout layout) {
    return IntStream.range(0, layout.featureCount())
        .flatMap(
            feature ->
                IntStream.of(
                    layout.byteOf(feature),
                    layout.shiftOf(feature),
                    layout.maskOf(feature),
                    layout.firstBin(feature),
                    layout.binCount(feature)))
        .toArray();
  }
}
