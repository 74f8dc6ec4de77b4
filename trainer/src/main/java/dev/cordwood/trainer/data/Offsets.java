package dev.cordwood.trainer.data;

import dev.cordwood.engine.model.Model;

/// Joins rows' offsets with a forest's margins, as a scorer does.
public final class Offsets {
  private Offsets() {}

  /// Changes the row-major `margins` that the model gave without offsets, and returns them.
  public static float[] apply(Labels labels, Model model, float[] margins) {
    if (labels.hasOffsets() && model.metadata().offsetsReplaceBase()) {
      for (int i = 0, outputs = model.packed().outputCount(); i < margins.length; i++) {
        margins[i] -= (float) model.packed().baseMargin(i % outputs);
      }
    }
    return labels.addOffsets(margins);
  }
}
