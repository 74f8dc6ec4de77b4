package dev.cordwood.kernels.cpu;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/// The ways to find a tree's leaf. All give the same leaf.
public enum Kernel {
  /// Vector, for batches: every split of a tree of up to 256 leaves, with a row in each lane.
  SWEEP,
  /// Vector, for batches: every split of a tree of up to eight levels, with a row in each bit.
  TILES,
  /// Vector, for batches: the sweep over a tree's busiest splits, then the walk.
  SWEEP_WALK,
  /// Vector, for one row: the sweep with a tree of up to 256 leaves in each lane.
  LANES,
  /// Vector, for one row: a tree of up to eight levels in each lane, one level at a time.
  LEVELS,
  /// Vector: one compare for each level of a tree whose levels each have one test.
  SYMMETRIC,
  /// Scalar, for batches: the sweep with a row in each bit of a long.
  BITS,
  /// Scalar, for batches: that sweep over a tree's busiest splits, then the walk.
  BITS_WALK,
  /// Scalar: a branch-free descent with many rows, or many trees, in flight.
  WALK,
  /// Scalar: the packed nodes read as they are. It needs no ranks and no memory of its own.
  PLAIN,
  /// Not a way to find a leaf: it visits every node, for the SHAP output.
  SHAP;

  /// The name that users see.
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /// The kernel with a [#label].
  public static Kernel labelled(String label) {
    for (Kernel kernel : values()) {
      if (kernel.label().equals(label)) {
        return kernel;
      }
    }
    List<String> labels = Arrays.stream(values()).map(Kernel::label).toList();
    throw new IllegalArgumentException("there is no kernel '" + label + "'; there are " + labels);
  }

  boolean walks() {
    return this == WALK || this == SWEEP_WALK || this == BITS_WALK;
  }

  boolean usesBits() {
    return this == BITS || this == BITS_WALK;
  }

  boolean needsVectors() {
    return this != WALK && this != PLAIN && !usesBits();
  }
}
