package dev.cordwood.kernels.cpu.walk;

import dev.cordwood.kernels.cpu.program.Kernel;

/// `direct` and `sweep-direct`: descents without branches, on the rows' own values.
///
/// Ranks pay when many splits share each. They do not where a lone row meets a few splits on each
/// of many features, or where full-grown trees cut a feature in ten thousand places. Here a value
/// only becomes a *key*: an unsigned int in the order of the floats. Each feature has two *slots*
/// for it, in which a missing value is the lowest key and the highest, and a split reads the one
/// that sends it its way.
///
/// A node is one long. It holds the complement of its threshold's key just below the place of its
/// left child, so that adding a key above the threshold carries into that place, and gives the
/// right child's. With four bits for a key, and a threshold of 5:
///
/// ```text
///                  left child   ~threshold   slot
///   node               0110        1010       ..
///   plus the key 5     0110        1111              go to 6, the left child
///   plus the key 6     0111        0000              go to 7, the right child
/// ```
///
/// A leaf has its own place there and its value for a threshold, and reads a key that is always 0.
/// So a finished descent stays where it is, with its value in hand.
///
/// Many descents take each step together, so that their loads overlap: a lone row's in many trees,
/// or a block's in one tree. Before a block enters a tree, the tree is read from end to end, which
/// memory serves several times faster than the same lines in the order of the rows' paths.
/// `sweep-direct` also sweeps the busiest splits of each tree, and ranks for those alone.
///
/// @param sweepsTops whether blocks start below a sweep, rather than at the roots
public record DirectKernel(boolean sweepsTops) implements Kernel {
  public static final DirectKernel SCALAR = new DirectKernel(false);
  public static final DirectKernel SWEPT = new DirectKernel(true);

  @Override
  public String name() {
    return sweepsTops ? "sweep-direct" : "direct";
  }

  @Override
  public boolean needsVectors() {
    return sweepsTops;
  }
}
