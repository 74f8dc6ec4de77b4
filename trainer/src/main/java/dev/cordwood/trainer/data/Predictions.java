package dev.cordwood.trainer.data;

import dev.cordwood.engine.model.ClassScores;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Stages;
import dev.cordwood.kernels.layout.Precision;
import java.util.function.IntToDoubleFunction;

/// Applies a link function to margins, as a scorer would.
public final class Predictions {
  private Predictions() {}

  /// Of the row-major margins of a model's default rounds, where that is all its scores need.
  public static float[] of(float[] margins, Model model) {
    Metadata metadata = model.metadata();
    return of(
        margins,
        metadata.outputCount(),
        metadata.stages(),
        model.marginFactor(),
        metadata.objective().link(),
        metadata.arithmetic().sums());
  }

  /// `margins` are row-major, and are multiplied by `factor` first.
  public static float[] of(
      float[] margins, int outputs, double factor, Link link, Precision precision) {
    return linked(i -> margins[i] * factor, margins.length / outputs, outputs, link, precision);
  }

  /// The same after some stages.
  public static float[] of(
      float[] margins, int outputs, Stages stages, double factor, Link link, Precision precision) {
    if (stages.scores().isEmpty()) {
      return of(margins, outputs, factor, link, precision);
    }
    double[] scores = ClassScores.apply(stages, margins, outputs);
    return linked(
        i -> scores[i] * factor, margins.length / outputs, stages.scores().size(), link, precision);
  }

  private static float[] linked(
      IntToDoubleFunction scores, int rows, int outputs, Link link, Precision precision) {
    int width = link.width(outputs);
    float[] predictions = new float[rows * width];
    double[] values = new double[outputs];
    for (int row = 0; row < rows; row++) {
      for (int output = 0; output < outputs; output++) {
        values[output] = scores.applyAsDouble(row * outputs + output);
      }
      link.apply(values, precision);
      for (int i = 0; i < width; i++) {
        predictions[row * width + i] = (float) values[i];
      }
    }
    return predictions;
  }
}
