package dev.cordwood.learners.reptile;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.JsonText;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/// The Reptile rule of Nichol, Achiam and Schulman, for any model whose parameters are an array. A
/// round takes some gradient steps on one task, from `θ` to `θ'`, and then sets `θ += ε(θ' - θ)`.
///
/// It is immutable settings. Its methods leave the arrays that they are given unchanged, and throw
/// [DataException] when a parameter or a gradient is not finite.
public final class Reptile {
  final int innerSteps;
  final double innerRate;
  final long seed;

  private final int rounds;
  private final double outerRate;

  private Reptile(Builder builder) {
    this.rounds = builder.rounds;
    this.innerSteps = builder.innerSteps;
    this.innerRate = builder.innerRate;
    this.outerRate = builder.outerRate;
    this.seed = builder.seed;
  }

  /// Starts from the defaults, which each of the builder's methods names.
  public static Builder builder() {
    return new Builder();
  }

  /// The start after all rounds, each on a task that `tasks` draws with the given generator. The
  /// outer rate falls in equal steps towards 0.
  public double[] train(double[] start, Function<RandomGenerator, ReptileTask> tasks) {
    RandomGenerator random = new SplittableRandom(seed);
    double[] parameters = checkedCopy(start);
    double[] adapted = new double[start.length];
    double[] gradient = new double[start.length];
    for (int round = 0; round < rounds; round++) {
      System.arraycopy(parameters, 0, adapted, 0, adapted.length);
      descend(adapted, tasks.apply(random), gradient);
      moveTowards(parameters, adapted, outerRate * (rounds - round) / rounds);
    }
    return parameters;
  }

  /// The start after one round at the full outer rate, for a loop of your own.
  public double[] step(double[] start, ReptileTask task) {
    double[] parameters = start.clone();
    moveTowards(parameters, adapt(start, task), outerRate);
    return parameters;
  }

  /// The parameters after the inner steps on a task.
  public double[] adapt(double[] start, ReptileTask task) {
    double[] parameters = checkedCopy(start);
    descend(parameters, task, new double[start.length]);
    return parameters;
  }

  /// The settings, as a JSON object.
  @Override
  public String toString() {
    return JsonText.of(describe());
  }

  Map<String, Object> describe() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("rounds", rounds);
    fields.put("innerSteps", innerSteps);
    fields.put("innerRate", innerRate);
    fields.put("outerRate", outerRate);
    fields.put("seed", seed);
    return fields;
  }

  private void descend(double[] parameters, ReptileTask task, double[] gradient) {
    for (int step = 0; step < innerSteps; step++) {
      Arrays.fill(gradient, 0);
      task.gradient(parameters, gradient);
      for (int i = 0; i < parameters.length; i++) {
        parameters[i] -= innerRate * gradient[i];
      }
    }
    // What is once infinite or NaN stays so, and one look at the end finds it.
    for (int i = 0; i < parameters.length; i++) {
      if (!Double.isFinite(parameters[i])) {
        throw new DataException(
            "parameter %d became %s: a gradient is not finite, or the inner rate is too high"
                .formatted(i, parameters[i]));
      }
    }
  }

  private static void moveTowards(double[] parameters, double[] adapted, double share) {
    for (int i = 0; i < parameters.length; i++) {
      parameters[i] += share * (adapted[i] - parameters[i]);
    }
  }

  private static double[] checkedCopy(double[] start) {
    if (start.length == 0 || !Arrays.stream(start).allMatch(Double::isFinite)) {
      throw new DataException("the start must have at least one parameter, and all must be finite");
    }
    return start.clone();
  }

  /// The settings of a [Reptile]. A value out of range throws [IllegalArgumentException] at once.
  public static final class Builder {
    private int rounds = 5000;
    private int innerSteps = 10;
    private double innerRate = 0.05;
    private double outerRate = 1;
    private long seed;

    private Builder() {}

    /// The number of tasks to draw. With 0, training leaves the start as it is. Default: 5,000.
    public Builder rounds(int rounds) {
      this.rounds = Checks.atLeast("the number of rounds", rounds, 0);
      return this;
    }

    /// The gradient steps on each task. With one, Reptile is plain training on the mean loss of the
    /// tasks. Default: 10.
    public Builder innerSteps(int innerSteps) {
      this.innerSteps = Checks.atLeast("the number of steps", innerSteps, 1);
      return this;
    }

    /// The learning rate of the steps on a task. Default: 0.05.
    public Builder innerRate(double innerRate) {
      this.innerRate = Checks.positive("the inner rate", innerRate);
      return this;
    }

    /// `ε`, the share of the way to a task's parameters that the start moves in the first round.
    /// Default: 1.
    public Builder outerRate(double outerRate) {
      this.outerRate = Checks.share("the outer rate", outerRate);
      return this;
    }

    /// Decides all random draws. Default: 0.
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /// A rule with the settings so far.
    public Reptile build() {
      return new Reptile(this);
    }
  }
}
