package dev.cordwood.trainer.stream;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.Link;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.drift.Adwin;
import dev.cordwood.trainer.drift.DriftDetector;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A classifier for streams that drift (Gomes and others, 2017). Each member learns a row a random
/// number of times and from a few of the features, and votes by its accuracy. When a member's
/// errors start to rise, a successor trains in the background, and takes over once the rise is
/// sure.
///
/// The members are [HoeffdingTree]s unless [Builder#members] gives others, which have no snapshot
/// and no shapes.
public final class AdaptiveRandomForest implements TreeLearner, DriftAware {
  private static final StateFormat FORMAT = new StateFormat("adaptive-random-forest", 1);

  /// Just short of 1, so that rounding in a snapshot's float32 sums cannot take a probability past
  /// it.
  private static final double SNAPSHOT_VOTE = 1 - 0x1p-19;

  /// Makes a forest's members.
  @FunctionalInterface
  public interface Members {
    /// A new classifier for the features that it will see. The same arguments must give the same
    /// learner, so that a saved forest can be restored.
    StreamingLearner create(Schema schema, long seed);
  }

  private final ForestSettings settings;
  private final RowRules rules;
  private final Poisson poisson;

  private List<Seat> seats;
  private int classCount;
  private long rowCount;

  private AdaptiveRandomForest(ForestSettings settings) {
    this.settings = settings;
    this.rules = new RowRules(settings.schema());
    this.poisson = new Poisson(settings.poissonMean());
    this.seats =
        IntStream.range(0, settings.trees())
            .mapToObj(place -> new Seat(settings, rules, place))
            .toList();
    this.classCount = rules.firstClassCount();
  }

  /// A builder for rows of this schema.
  public static Builder builder(Schema schema) {
    return new Builder(schema);
  }

  /// The forest of trees that was saved in a file, ready to go on. One with other members must be
  /// built and then restored.
  ///
  /// @throws DataException if the file is damaged, too new or of another learner
  public static AdaptiveRandomForest load(Path file) {
    return StateFormat.readFile(file, AdaptiveRandomForest::fromBytes);
  }

  /// As [#load], from the result of [#toBytes].
  public static AdaptiveRandomForest fromBytes(byte[] saved) {
    return read(saved, null);
  }

  @Override
  public Schema schema() {
    return rules.schema;
  }

  @Override
  public int classCount() {
    return classCount;
  }

  @Override
  public long rowCount() {
    return rowCount;
  }

  @Override
  public void learn(double[] row, double target, double weight) {
    rules.check(row, weight);
    int label = rules.classOf(target);
    for (Seat seat : seats) {
      seat.check(row, label);
    }
    if (weight > 0) {
      for (Seat seat : seats) {
        seat.learn(row, label, weight, rowCount, poisson);
      }
      classCount = Math.max(classCount, label + 1);
      rowCount++;
    }
  }

  @Override
  public double predict(double[] row) {
    return Link.argmax(probabilities(row));
  }

  @Override
  public double[] probabilities(double[] row) {
    RowChecks.width(row, featureCount());
    double[] says = says();
    double[] chances = new double[classCount];
    for (int place = 0; place < says.length; place++) {
      double[] own = seats.get(place).voter().probabilities(row);
      for (int label = 0; label < Math.min(own.length, classCount); label++) {
        chances[label] += says[place] * own[label];
      }
    }
    // Rounding may have taken a sum past 1.
    return Weights.normalize(chances);
  }

  /// For each class, the number of members that find it the likeliest.
  public int[] votes(double[] row) {
    RowChecks.width(row, featureCount());
    int[] votes = new int[classCount];
    for (Seat seat : seats) {
      votes[Link.argmax(Arrays.copyOf(seat.voter().probabilities(row), classCount))]++;
    }
    return votes;
  }

  /// For each member, the share of the rows since it took its place that it got right before
  /// learning them; 0 before the first.
  public double[] accuracies() {
    double[] accuracies = new double[seats.size()];
    Arrays.setAll(accuracies, place -> seats.get(place).accuracy());
    return accuracies;
  }

  /// How many successors have been started.
  public long warningCount() {
    return seats.stream().mapToLong(Seat::warningCount).sum();
  }

  /// Counts each member's drifts, so one change in the stream may count once for each.
  @Override
  public long driftCount() {
    long count = 0;
    for (Seat seat : seats) {
      count += seat.driftCount();
    }
    return count;
  }

  /// Every drift replaces a member.
  @Override
  public long replacementCount() {
    return driftCount();
  }

  @Override
  public Forest snapshot() {
    return snapshot(rules.schema);
  }

  @Override
  public Forest snapshot(Schema names) {
    List<HoeffdingGrower> trees = trees();
    Snapshots forest =
        Snapshots.ofVotes(
            rules.requireFitting(names), classCount, FORMAT.kind(), settings, rowCount);
    double[] says = says();
    for (int place = 0; place < says.length; place++) {
      trees.get(place).addTo(forest, place, classCount, says[place] * SNAPSHOT_VOTE);
    }
    return forest.build();
  }

  @Override
  public List<Shape> shapes() {
    return trees().stream().map(HoeffdingGrower::shape).toList();
  }

  @Override
  public void reset() {
    takeOver(new AdaptiveRandomForest(settings));
  }

  @Override
  public byte[] toBytes() {
    return FORMAT.write(
        out -> {
          settings.write(out);
          out.writeInt(classCount);
          out.writeLong(rowCount);
          seats.forEach(seat -> seat.write(out));
        });
  }

  @Override
  public void restore(byte[] saved) {
    AdaptiveRandomForest other = read(saved, settings.members());
    settings.requireSameAs(other.settings);
    takeOver(other);
  }

  private static AdaptiveRandomForest read(byte[] saved, @Nullable Members members) {
    return FORMAT.read(
        saved,
        in -> {
          AdaptiveRandomForest forest = new AdaptiveRandomForest(ForestSettings.read(in, members));
          forest.classCount = Checks.between("the classes", in.readInt(), 2, RowChecks.MAX_CLASSES);
          forest.rowCount = in.readLong();
          forest.seats.forEach(seat -> seat.read(in));
          return forest;
        });
  }

  private void takeOver(AdaptiveRandomForest other) {
    seats = other.seats;
    classCount = other.classCount;
    rowCount = other.rowCount;
  }

  /// Each member's share of the vote.
  private double[] says() {
    return Weights.normalize(accuracies());
  }

  private List<HoeffdingGrower> trees() {
    if (settings.members() != null) {
      throw new IllegalStateException("the forest's members are not its own trees");
    }
    return seats.stream().map(seat -> ((Voter.OfTree) seat.voter()).tree()).toList();
  }

  /// The settings of a forest. [#build] checks them, and throws [IllegalArgumentException].
  public static final class Builder {
    private final HoeffdingTree.Builder tree;
    private int trees = 10;
    private double poissonMean = 6;
    private DriftDetector warnings = new Adwin(0.01);
    private DriftDetector drifts = new Adwin(0.001);
    private @Nullable Members members;

    private Builder(Schema schema) {
      this.tree =
          HoeffdingTree.builder(schema)
              .splitMeasure(SplitMeasure.GAIN_RATIO)
              .gracePeriod(50)
              .confidence(0.99)
              .maxBytes(1 << 20)
              .featuresPerLeaf((int) Math.round(0.6 * schema.featureCount()));
    }

    /// The number of members. Default: 10.
    public Builder trees(int trees) {
      this.trees = trees;
      return this;
    }

    /// How many times a member learns a row, on average. Default: 6.
    public Builder poissonMean(double mean) {
      this.poissonMean = mean;
      return this;
    }

    /// How many features each leaf sees, or each of [#members]. Default: 60% of them.
    public Builder subspace(int features) {
      tree.featuresPerLeaf(features);
      return this;
    }

    /// Changes the trees' settings, which start with the gain ratio, a grace period of 50, a
    /// confidence of 0.99 and a cap of 1 MiB each.
    public Builder tree(Consumer<HoeffdingTree.Builder> settings) {
      settings.accept(tree);
      return this;
    }

    /// Classifiers of any kind in place of the trees.
    public Builder members(Members members) {
      this.members = requireNonNull(members);
      return this;
    }

    /// Patterns for the detectors that start a successor, and that let it take over. Default: ADWIN
    /// with deltas of 0.01 and 0.001.
    public Builder detectors(DriftDetector warnings, DriftDetector drifts) {
      this.warnings = warnings.fresh();
      this.drifts = drifts.fresh();
      return this;
    }

    /// For all random draws. Default: 0.
    public Builder seed(long seed) {
      tree.seed(seed);
      return this;
    }

    /// A forest that has learned nothing yet.
    public AdaptiveRandomForest build() {
      return new AdaptiveRandomForest(
          new ForestSettings(tree.settings(), trees, poissonMean, warnings, drifts, members));
    }
  }
}
