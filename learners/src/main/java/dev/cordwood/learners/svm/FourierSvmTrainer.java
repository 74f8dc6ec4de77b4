package dev.cordwood.learners.svm;

import dev.cordwood.learners.fitting.ColumnScales;
import dev.cordwood.learners.fitting.Examples;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.support.Checks;
import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/// Trains a support vector machine whose Gaussian kernel is estimated by random Fourier features. A
/// trainer is immutable settings: on one machine, the same data always gives it the same model.
///
/// ```java
/// FourierSvm svm = FourierSvmTrainer.builder().cost(10).build()
///     .train(Dataset.of(rows, featureCount, classes));
/// ```
public final class FourierSvmTrainer {
  /// A multiplier above this share of its cost makes a support vector.
  private static final double SUPPORT_SHARE = 1e-6;

  private final int components;
  private final double cost;
  private final OptionalDouble bandwidth;
  private final boolean standardize;
  private final double tolerance;
  private final int maxSweeps;
  private final long seed;

  private FourierSvmTrainer(Builder builder) {
    this.components = builder.components;
    this.cost = builder.cost;
    this.bandwidth = builder.bandwidth;
    this.standardize = builder.standardize;
    this.tolerance = builder.tolerance;
    this.maxSweeps = builder.maxSweeps;
    this.seed = builder.seed;
  }

  /// Starts from the defaults, which each of the builder's methods names.
  public static Builder builder() {
    return new Builder();
  }

  /// Fits the classes of some rows. A row's weight multiplies its cost. A run that uses up its
  /// sweeps still gives a model, so look at [FourierSvm#convergence].
  ///
  /// @throws DataException if a value is missing, infinite or categorical, a target is no class, or
  ///   all rows are of one class
  public FourierSvm train(Dataset data) {
    Examples examples = Examples.of(data);
    int[] classes = examples.classes();
    int classCount = countClasses(classes, data.schema().classNames().size());
    int width = examples.width();
    ColumnScales scales =
        standardize ? ColumnScales.ofBulk(examples.values(), width) : ColumnScales.identity(width);
    double[] scaled = scales.scale(examples.values());
    SplittableRandom random = new SplittableRandom(seed);
    RandomGenerator sampling = random.split();
    double sigma = bandwidth.orElseGet(() -> Bandwidth.median(scaled, width, sampling));
    FourierMap map = FourierMap.draw(width, components, sigma, random);
    double[] mapped = map.map(scaled);
    double[] costs = Arrays.stream(examples.weights()).map(weight -> cost * weight).toArray();

    double[] biases = new double[classCount == 2 ? 1 : classCount];
    double[] weights = new double[biases.length * components];
    BitSet support = new BitSet();
    int sweeps = 0;
    double violation = 0;
    for (int margin = 0; margin < biases.length; margin++) {
      Smo smo = new Smo(mapped, membersOf(classCount == 2 ? 1 : margin, classes), costs, random);
      sweeps = Math.max(sweeps, smo.solve(tolerance, maxSweeps));
      violation = Math.max(violation, smo.violation());
      biases[margin] = smo.bias();
      System.arraycopy(smo.weights, 0, weights, margin * components, components);
      for (int row = 0; row < classes.length; row++) {
        if (Math.abs(smo.multipliers[row]) > SUPPORT_SHARE * Math.min(1, costs[row])) {
          support.set(row);
        }
      }
    }
    SvmConvergence convergence = new SvmConvergence(violation <= tolerance, sweeps, violation);
    return new FourierSvm(
        data.schema(), scales, map, biases, weights, support.cardinality(), convergence);
  }

  /// The settings, as a JSON object.
  @Override
  public String toString() {
    return """
    {"components":%s,"cost":%s,"bandwidth":%s,"standardize":%s,"tolerance":%s,"maxSweeps":%s,"seed":%s}\
    """
        .formatted(
            components,
            cost,
            bandwidth.isPresent() ? Double.toString(bandwidth.getAsDouble()) : "\"median\"",
            standardize,
            tolerance,
            maxSweeps,
            seed);
  }

  private static int countClasses(int[] classes, int named) {
    if (Arrays.stream(classes).allMatch(label -> label == classes[0])) {
      throw new DataException("all rows are of one class, so there is nothing to learn");
    }
    return Math.max(named, Arrays.stream(classes).max().orElseThrow() + 1);
  }

  private static boolean[] membersOf(int label, int[] classes) {
    boolean[] members = new boolean[classes.length];
    for (int row = 0; row < members.length; row++) {
      members[row] = classes[row] == label;
    }
    return members;
  }

  /// The settings of a [FourierSvmTrainer]. A value out of range throws [IllegalArgumentException]
  /// at once.
  public static final class Builder {
    private static final int MAX_COMPONENTS = 1 << 16;

    /// Keeps every angle finite.
    private static final double MIN_BANDWIDTH = 1e-100;

    /// Far beyond any useful cost, and keeps the sums of multipliers finite.
    private static final int MAX_COST = 1_000_000_000;

    private int components = 256;
    private double cost = 1;
    private OptionalDouble bandwidth = OptionalDouble.empty();
    private boolean standardize = true;
    private double tolerance = 1e-4;
    private int maxSweeps = 200;
    private long seed;

    private Builder() {}

    /// The number of random features, from 1 to 65,536. More come closer to the exact kernel, and
    /// each takes 8 bytes for each training row. Default: 256.
    public Builder components(int components) {
      this.components = Checks.between("the number of components", components, 1, MAX_COMPONENTS);
      return this;
    }

    /// `C`, the price of a row inside the margin. A higher one fits closer and takes longer.
    /// Default: 1.
    public Builder cost(double cost) {
      this.cost = Checks.inside("the cost", cost, 0, MAX_COST);
      return this;
    }

    /// The kernel's `σ`, in the units of the standardised columns. Default: the median distance
    /// between rows.
    public Builder bandwidth(double bandwidth) {
      if (Checks.positive("the bandwidth", bandwidth) < MIN_BANDWIDTH) {
        throw new IllegalArgumentException(
            "the bandwidth must be at least 1e-100, not " + bandwidth);
      }
      this.bandwidth = OptionalDouble.of(bandwidth);
      return this;
    }

    /// Whether each column is first brought to the same spread. Turn it off for columns that share
    /// a unit, such as counts of terms. Default: on.
    public Builder standardize(boolean standardize) {
      this.standardize = standardize;
      return this;
    }

    /// How far a pair of rows may stay from the KKT conditions. Default: 0.0001.
    public Builder tolerance(double tolerance) {
      this.tolerance = Checks.inside("the tolerance", tolerance, 0, 1);
      return this;
    }

    /// The most sweeps for each margin. A sweep checks all rows, and then works on those that break
    /// the conditions. Default: 200.
    public Builder maxSweeps(int maxSweeps) {
      this.maxSweeps = Checks.atLeast("the number of sweeps", maxSweeps, 1);
      return this;
    }

    /// Decides the random features and the order of the steps. Default: 0.
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /// A trainer with the settings so far.
    public FourierSvmTrainer build() {
      return new FourierSvmTrainer(this);
    }
  }
}
