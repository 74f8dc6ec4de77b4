package dev.cordwood.kernels.device.training;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import dev.cordwood.kernels.device.DeviceArena;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.train.RowSample;
import dev.cordwood.kernels.train.TrainingRows;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;

/// The host side of `sample.c`. Only the sample's size and extremes come back.
final class SampleStage {
  /// The bits of a rank that each pass of the radix select settles.
  static final int DIGIT_BITS = 8;

  private static final int SELECTION_BYTES = 2 * Long.BYTES + (Integer.BYTES << DIGIT_BITS);

  private final DeviceArena arena;
  private final ResidentRows rows;
  private final long firstRow;
  private final int weightedCount;
  private final DeviceMemory selection;
  private final DeviceMemory summary;
  private final int[] hostSummary;

  SampleStage(DeviceArena arena, ResidentRows rows, TrainingRows given) {
    this.arena = arena;
    this.rows = rows;
    this.firstRow = given.firstRow();
    this.weightedCount =
        (int) IntStream.range(0, rows.count).filter(row -> given.weight(row) > 0).count();
    this.hostSummary = new int[1 + 2 * rows.outputs];
    this.selection = arena.allocate(SELECTION_BYTES);
    this.summary = arena.allocate((long) Integer.BYTES * hostSummary.length);
  }

  /// The rows of the last draw.
  RowRange sampled() {
    return new RowRange(0, 0, hostSummary[0]);
  }

  /// Returns the extremes that [dev.cordwood.kernels.train.TrainingBackend#beginRound] describes.
  float[] draw(RowSample sample) {
    int topCount = (int) (sample.topShare() * weightedCount);
    DeviceMemory ranks = rows.lists;
    if (topCount > 0) {
      selectTop(sample.key(), topCount, ranks);
    }
    MemorySegment answer = MemorySegment.ofArray(hostSummary);
    arena.zero(summary, answer.byteSize());
    arena.launchForEach(
        rows.count,
        TrainingKernel.SAMPLE_ROWS,
        ranks,
        selection,
        topCount,
        rows.weights,
        rows.weighted ? 1 : 0,
        rows.count,
        sample.key(),
        firstRow,
        sample.drawChance(),
        rows.sampled,
        summary);
    arena.launchSliced(
        rows.outputs,
        rows.count,
        TrainingKernel.FINISH_SAMPLE,
        ranks,
        selection,
        topCount,
        sample.topShare() > 0 ? weightedCount - topCount : 0,
        rows.sampled,
        rows.count,
        rows.outputs,
        rows.pairs,
        summary);
    arena.read(summary, 0, answer);
    return answer.asSlice(Integer.BYTES).toArray(JAVA_FLOAT);
  }

  /// Fills `ranks`, and leaves the lowest one that is kept in the selection.
  private void selectTop(long key, int topCount, DeviceMemory ranks) {
    arena.launchForEach(
        rows.count,
        TrainingKernel.RANK_ROWS,
        rows.pairs,
        rows.weights,
        rows.weighted ? 1 : 0,
        rows.count,
        rows.outputs,
        key,
        ranks);
    arena.zero(selection, SELECTION_BYTES);
    for (int shift = Long.SIZE - DIGIT_BITS; shift >= 0; shift -= DIGIT_BITS) {
      arena.launchSliced(
          1, rows.count, TrainingKernel.COUNT_DIGITS, ranks, rows.count, shift, selection);
      arena.launch(TrainingKernel.CHOOSE_DIGIT, 1, 1, topCount, shift, selection);
    }
  }
}
