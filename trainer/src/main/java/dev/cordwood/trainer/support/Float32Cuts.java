package dev.cordwood.trainer.support;

import dev.cordwood.kernels.layout.PackedNode;

/// Places cuts where a float64 value and its float32 rounding take the same side.
///
/// Cordwood compares the value that it is given, and XGBoost rounds it to float32 first. The
/// float64 `1.4` is above the float32 `1.4f`, and its rounding is not. A cut is *aligned* when it
/// is the largest float64 that rounds to some float32; then no value can tell the two apart, and a
/// forest and its export agree on every input.
public final class Float32Cuts {
  private Float32Cuts() {}

  /// An aligned cut within a float32 step of `cut`, from `low` up to but not including `high`. It
  /// is `cut` itself where there is none, as between timestamps that share a float32.
  public static double align(double cut, double low, double high) {
    double above = alignUp(cut);
    if (above < high) {
      return above;
    }
    double below = PackedNode.widen(Math.nextDown((float) cut));
    return below >= low && below < cut ? below : cut;
  }

  /// As [#align], for one of several cuts that are `step` apart.
  public static double alignOnGrid(double cut, double step) {
    return align(cut, cut - step / 4, cut + step / 4);
  }

  /// The least aligned cut that is not below this one.
  public static double alignUp(double cut) {
    return PackedNode.widen((float) cut);
  }

  public static boolean isAligned(double cut) {
    return alignUp(cut) == cut;
  }
}
