package dev.cordwood.trainer.data;

import dev.cordwood.engine.model.Model;

/// Joins rows' offsets with a forest's margins, as a scorer does.
public final class Offsets {
  private Offsets() {}

  /// XGBoost's `base_margin` takes the place of the base score. Elsewhere an offset adds to it.
  public static boolean replaceBaseMargins(Model model) {
    return model.metadata().source().startsWith("XGBoost");
  }

  /// Changes the row-major `margins` that the model gave without offsets, and returns them.
  public static float[] apply(Labels labels, Model model, float[] margins) {
    if (labels.hasOffsets() && replaceBaseMargins(model)) {
      for (int i = 0, outputs = model.packed().outputCount(); i < margins.length; i++) {
        margins[i] -= (float) model.packed().baseMargin(i % outputs);
      }
    }
    return labels.addOffsets(margins);
  }
}
