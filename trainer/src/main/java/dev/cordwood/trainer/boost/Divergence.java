package dev.cordwood.trainer.boost;

import dev.cordwood.engine.model.Link;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.kernels.train.Gradients;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.Observations;
import dev.cordwood.trainer.data.Predictions;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.metric.Metric;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/// Tells whether a run has ended with a worse fit to its own rows than it began with. Steps that
/// are too long do that, and the model is then of no use.
public record Divergence(FittedLoss loss) {
  /// A run that finds next to nothing to learn may lose this share by sampling or rounding.
  private static final double TOLERANCE = 1e-3;

  private static final int PATH_POINTS = 8;
  private static final int BLOCK_ROWS = 1 << 12;

  private static final String REMEDY = "; lower the learning rate, or add an L2 penalty";

  /// Where a warning goes unless the user takes it.
  public static void log(String warning) {
    System.getLogger("dev.cordwood.trainer").log(System.Logger.Level.WARNING, warning);
  }

  /// A warning, if the row-major margins at the `end` fit worse than those at the `start`.
  public Optional<String> between(float[] start, float[] end, Labels labels, ThreadTeam team) {
    if (loss.rule().own() != null && loss.gradients(labels, team) instanceof Gradients.OnHost own) {
      return risesAlong(start, end, own, labels)
          ? Optional.of(
              "training diverged: the "
                  + loss.rule().name()
                  + " loss on the training rows ended above its start"
                  + REMEDY)
          : Optional.empty();
    }
    double[] values = new double[2];
    team.run(values.length, i -> values[i] = measure(i == 0 ? start : end, labels));
    return between(values[0], values[1]);
  }

  /// The same from two values of [#measure].
  public Optional<String> between(double start, double end) {
    Metric<?> metric = loss.function().trainingMetric();
    double worsening = metric.higherIsBetter() ? start - end : end - start;
    return worsening > TOLERANCE * Math.abs(start)
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "training diverged: the %s on the training rows went from %.4g to %.4g%s",
                metric.name(),
                start,
                end,
                REMEDY))
        : Optional.empty();
  }

  /// The loss's training metric, which is infinite when a prediction has overflowed.
  public double measure(float[] margins, Labels labels) {
    return measure(margins, labels, loss.function().trainingMetric());
  }

  /// Block by block, so that a run which just fits in memory does not fail at its very end.
  private <S extends Serializable> double measure(
      float[] margins, Labels labels, Metric<S> metric) {
    Link link = loss.objective(List.of()).link();
    int outputs = loss.outputCount();
    int[] groups = labels.groups();
    S state = metric.create();
    for (int first = 0, end; first < labels.rowCount(); first = end) {
      end = Math.min(labels.rowCount(), first + BLOCK_ROWS);
      while (end < groups.length && groups[end] == groups[end - 1]) {
        end++;
      }
      float[] some = Arrays.copyOfRange(margins, first * outputs, end * outputs);
      float[] predictions = Predictions.of(some, outputs, 1, link, Precision.FLOAT32);
      for (float prediction : predictions) {
        if (!Float.isFinite(prediction)) {
          return Double.POSITIVE_INFINITY;
        }
      }
      new Observations(predictions, labels.select(IntStream.range(first, end).toArray()))
          .accumulate(metric, state);
    }
    return metric.finish(state);
  }

  /// A user's loss has derivatives and no value. Its change is the integral of its gradient along
  /// the straight path between the margins, which the midpoint rule estimates.
  private boolean risesAlong(float[] start, float[] end, Gradients.OnHost own, Labels labels) {
    int outputs = loss.outputCount();
    float[] margins = new float[start.length];
    float[][] pairs = new float[outputs][2 * labels.rowCount()];
    double change = 0;
    double travel = 0;
    for (int point = 0; point < PATH_POINTS; point++) {
      for (int i = 0; i < margins.length; i++) {
        margins[i] =
            (float) (start[i] + (point + 0.5) / PATH_POINTS * ((double) end[i] - start[i]));
      }
      own.compute(margins, pairs);
      for (int i = 0; i < margins.length; i++) {
        int row = i / outputs;
        double part =
            labels.weight(row) * ((double) end[i] - start[i]) * pairs[i % outputs][2 * row];
        change += part;
        travel += Math.abs(part);
      }
    }
    return change > travel / PATH_POINTS;
  }
}
