package dev.cordwood.kernels.cpu.row;

import dev.cordwood.kernels.cpu.VectorPlatform;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.program.Kernel;
import dev.cordwood.kernels.cpu.rank.ByteSplit;
import java.util.Optional;

/// How a [RowKernel] stores a [ByteSplit], so that each lane can read a different column.
///
/// A row's columns are cut into pages, and a lane picks its byte from a page by a permute. A test
/// is then a page, a place in it and a cut. A permute ignores the place's sign bit, so that holds
/// the bias.
final class ColumnPages {
  /// The columns that one permute reaches.
  static final int PAGE = (VectorPlatform.PAIRS ? 2 : 1) * VectorSupport.BYTES;

  /// Page numbers are bytes.
  private static final int MAX_COLUMNS = 256 * PAGE;

  private ColumnPages() {}

  static Optional<String> refusal(int columnCount) {
    return columnCount <= MAX_COLUMNS ? Optional.empty() : Optional.of(Kernel.TOO_MANY_SPLITS);
  }

  static int count(int columnCount) {
    return Math.ceilDiv(columnCount, PAGE);
  }

  static byte page(int test) {
    return (byte) (ByteSplit.column(test) / PAGE);
  }

  static byte place(int test) {
    return (byte) (ByteSplit.column(test) % PAGE | (ByteSplit.bias(test) & Byte.MIN_VALUE));
  }
}
