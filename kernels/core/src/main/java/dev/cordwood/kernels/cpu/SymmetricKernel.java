package dev.cordwood.kernels.cpu;

import static dev.cordwood.kernels.cpu.Species.BYTES;

import dev.cordwood.kernels.layout.TreeShape;
import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/// Scores a block with a symmetric tree, whose nodes at one depth all have the same test. Each
/// level then decides one bit of the leaf number for every row, with one compare.
final class SymmetricKernel {
  /// The levels whose bits fit a byte.
  static final int MAX_LEVELS = Byte.SIZE;

  private SymmetricKernel() {}

  /// Whether the tree is full, at most 16 deep, and has one test at each depth.
  static boolean accepts(TreeShape shape, Columns columns) {
    if (shape.height() > 2 * MAX_LEVELS || shape.leafCount() != 1 << shape.height()) {
      return false;
    }
    return IntStream.range(0, shape.splitCount())
        .allMatch(
            at ->
                columns.test(shape.node(at))
                    == columns.test(shape.node((1 << shape.depth(at)) - 1)));
  }

  /// Runs a [Sweep#levels].
  static void run(Sweep levels, byte[] columns, int count, byte[] exits) {
    Arrays.fill(exits, 0, count, (byte) 0);
    for (int level = 0; level < levels.steps(); level++) {
      addBit(levels.tests[level], levels.nexts[level], columns, count, exits);
    }
  }

  private static void addBit(int test, byte weight, byte[] columns, int count, byte[] exits) {
    int start = ByteTest.column(test) * VectorSupport.BLOCK_ROWS;
    ByteVector bias = ByteVector.broadcast(BYTES, ByteTest.bias(test));
    ByteVector cut = ByteVector.broadcast(BYTES, ByteTest.cut(test));
    ByteVector bit = ByteVector.broadcast(BYTES, weight);
    for (int row = 0; row < count; row += BYTES.length()) {
      VectorMask<Byte> right =
          ByteVector.fromArray(BYTES, columns, start + row)
              .add(bias)
              .compare(VectorOperators.GT, cut);
      ByteVector.fromArray(BYTES, exits, row).add(bit, right).intoArray(exits, row);
    }
  }
}
