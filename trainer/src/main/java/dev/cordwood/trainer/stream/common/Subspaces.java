package dev.cordwood.trainer.stream.common;

import dev.cordwood.kernels.train.Draws;

/// Random choices of features.
public final class Subspaces {
  private Subspaces() {}

  /// `size` of the features, ascending, with each choice as likely as any other.
  public static int[] draw(int featureCount, int size, long key) {
    int[] chosen = new int[size];
    for (int feature = 0, taken = 0; taken < size; feature++) {
      if (Draws.unit(key, feature) * (featureCount - feature) < size - taken) {
        chosen[taken++] = feature;
      }
    }
    return chosen;
  }
}
