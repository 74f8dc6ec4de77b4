package dev.cordwood.trainer.support;

import dev.cordwood.engine.model.Refusal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/// Named weights that a user gives a model, which checks each array as it takes it. Methods throw
/// [IllegalArgumentException] for weights that do not fit.
public final class GivenWeights {
  private final Map<String, double[]> left;

  public GivenWeights(Map<String, double[]> named) {
    this.left = new LinkedHashMap<>(named);
  }

  public boolean has(String name) {
    return left.containsKey(name);
  }

  /// A copy of the array with this name.
  public double[] take(String name, int length) {
    double[] values = left.remove(name);
    if (values == null) {
      throw new IllegalArgumentException("the weights " + Refusal.quote(name) + " are missing");
    }
    if (values.length != length || !Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "the weights " + Refusal.quote(name) + " must be finite, and number " + length);
    }
    return values.clone();
  }

  public void requireNoMore() {
    if (!left.isEmpty()) {
      throw new IllegalArgumentException(
          "the model has no weights " + Refusal.quote(left.keySet().iterator().next()));
    }
  }
}
