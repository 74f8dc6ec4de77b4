package dev.cordwood.kernels.device;

import static dev.cordwood.kernels.device.ChunkBuffers.HEADER_BYTES;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.cordwood.kernels.DenseCells;
import dev.cordwood.kernels.DeviceLink;
import dev.cordwood.kernels.MarginSink;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// The sums of each row. If the sink allows, the device links them, and the host copies the results
/// into place. Else the sink gets the margins, as it does for rows whose results the device could
/// not be certain of.
final class MarginResults implements ChunkResults {
  private final ForestBuffers forest;
  private final MarginSink sink;
  private final MarginSink.@Nullable Linked linked;

  MarginResults(ForestBuffers forest, MarginSink sink) {
    this.forest = forest;
    this.sink = sink;
    this.linked = sink.linked().orElse(null);
  }

  @Override
  public boolean addsLeaves() {
    return true;
  }

  @Override
  public long rowBytes() {
    return (long) forest.outputCount * Double.BYTES;
  }

  @Override
  public void request(Chunk chunk) {
    ChunkBuffers buffers = chunk.buffers();
    if (sink.hasOffsets()) {
      sendBaseMargins(chunk);
    }
    chunk
        .arena()
        .launchForEach(
            chunk.rows() * forest.outputCount,
            ScoringKernel.START_SUMS,
            forest.baseMarginTable,
            forest.outputCount,
            chunk.rows(),
            sink.hasOffsets() ? 1 : 0,
            forest.addsFloats ? 1 : 0,
            buffers.running,
            buffers.totals);
    new TreeWalks(chunk).addLeaves();
    if (linked == null) {
      requestMargins(chunk);
    } else {
      requestLink(chunk, linked.link(), linked.results().cellBytes(), linked.results().stride());
    }
  }

  @Override
  public void deliver(Chunk chunk) {
    if (linked == null) {
      deliverMargins(chunk, IntStream.range(0, chunk.rows()));
      return;
    }
    DenseCells out = linked.results();
    MemorySegment answer = chunk.buffers().hostAnswer.segment();
    MemorySegment results = answer.asSlice(HEADER_BYTES, out.offset(chunk.rows(), 0));
    if (answer.get(JAVA_INT, 0) == 0) {
      out.values().asSlice(out.offset(chunk.firstRow(), 0)).copyFrom(results);
      return;
    }
    int[] doubtful =
        IntStream.range(0, chunk.rows()).filter(row -> hasNaN(results, out, row)).toArray();
    // The margins will overwrite the results, which must not be handed on if the device fails.
    MemorySegment kept = MemorySegment.ofArray(results.toArray(JAVA_INT));
    requestMargins(chunk);
    chunk.arena().await();
    out.values().asSlice(out.offset(chunk.firstRow(), 0)).copyFrom(kept);
    deliverMargins(chunk, IntStream.of(doubtful));
  }

  /// They pass through the memory of the answer, which is idle until the chunk ends.
  private void sendBaseMargins(Chunk chunk) {
    ChunkBuffers buffers = chunk.buffers();
    MemorySegment bases = buffers.hostAnswer.segment();
    for (int output = 0; output < forest.outputCount; output++) {
      for (int row = 0; row < chunk.rows(); row++) {
        double base = sink.baseMargin(chunk.firstRow() + row, output, forest.baseMargins[output]);
        bases.setAtIndex(JAVA_DOUBLE, (long) output * chunk.rows() + row, base);
      }
    }
    chunk.arena().upload(buffers.hostAnswer, buffers.totals, 0, rowBytes() * chunk.rows());
  }

  private void requestMargins(Chunk chunk) {
    requestLink(chunk, DeviceLink.NONE, Double.BYTES, forest.outputCount);
  }

  private void requestLink(Chunk chunk, DeviceLink link, int cellBytes, int width) {
    DeviceArena arena = chunk.arena();
    ChunkBuffers buffers = chunk.buffers();
    arena.zero(buffers.answer, HEADER_BYTES);
    arena.launchForEach(
        chunk.rows(),
        ScoringKernel.LINK_MARGINS,
        buffers.running,
        buffers.totals,
        forest.outputCount,
        chunk.rows(),
        KernelSource.code(link.kind()),
        link.divisor(),
        link.scale(),
        link.roundsToFloat() ? 1 : 0,
        link.bar().orElse(Double.NaN),
        cellBytes == Double.BYTES ? 1 : 0,
        buffers.answer);
    long bytes = HEADER_BYTES + (long) chunk.rows() * width * cellBytes;
    arena.download(buffers.answer, 0, buffers.hostAnswer, bytes);
  }

  private void deliverMargins(Chunk chunk, IntStream rows) {
    MemorySegment answer = chunk.buffers().hostAnswer.segment().asSlice(HEADER_BYTES);
    double[] margins = new double[forest.outputCount];
    rows.forEach(
        row -> {
          for (int i = 0; i < margins.length; i++) {
            margins[i] = answer.getAtIndex(JAVA_DOUBLE, (long) row * margins.length + i);
          }
          sink.margins(chunk.firstRow() + row, margins);
        });
  }

  private static boolean hasNaN(MemorySegment results, DenseCells layout, int row) {
    boolean found = false;
    for (int i = 0; i < layout.stride(); i++) {
      long at = layout.offset(row, i);
      found |=
          Double.isNaN(
              layout.cellBytes() == Double.BYTES
                  ? results.get(JAVA_DOUBLE, at)
                  : results.get(JAVA_FLOAT, at));
    }
    return found;
  }
}
