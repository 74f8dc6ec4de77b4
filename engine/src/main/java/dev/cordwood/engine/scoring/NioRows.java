package dev.cordwood.engine.scoring;

import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.DenseCells;
import dev.cordwood.kernels.Rows;
import java.nio.Buffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// A reusable view of row-major floats in a caller's `FloatBuffer` or `ByteBuffer`. It stands apart
/// from [DenseRows], whose reads must stay small enough to be inlined in the walks.
final class NioRows implements Rows {
  private @Nullable Buffer buffer;
  private int width;

  void view(Buffer buffer, int width) {
    this.buffer = buffer;
    this.width = width;
  }

  boolean inUse() {
    return buffer != null;
  }

  /// Lets go of the caller's memory.
  void clear() {
    buffer = null;
  }

  @Override
  public boolean holdsDoubles() {
    return false;
  }

  @Override
  public double value(int row, int column) {
    return NioBuffers.get(requireNonNull(buffer), row * width + column);
  }

  @Override
  public Optional<DenseCells> cells() {
    return NioBuffers.cells(requireNonNull(buffer), width);
  }

  @Override
  public void readColumns(int[] columns, int firstRow, int count, float[][] into) {
    Buffer source = requireNonNull(buffer);
    for (int from = 0; from < count; from += DenseRows.TILE_ROWS) {
      int to = Math.min(count, from + DenseRows.TILE_ROWS);
      for (int i = 0; i < columns.length; i++) {
        NioBuffers.copyStrided(
            source, (firstRow + from) * width + columns[i], width, into[i], from, to);
      }
    }
  }

  @Override
  public void readRow(int row, int[] columns, double[] into) {
    Buffer source = requireNonNull(buffer);
    int first = row * width;
    for (int i = 0; i < columns.length; i++) {
      into[i] = NioBuffers.get(source, first + columns[i]);
    }
  }
}
