package dev.cordwood.trainer.stream;

import dev.cordwood.engine.model.Link;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// The state of an [AdaptiveRandomForest]: its seats, and how their votes add up. Rows have been
/// checked against the schema by the time that they get here.
final class Council implements LearnerState {
  /// Just short of 1, so that rounding in a snapshot's float32 sums cannot take a probability past
  /// it.
  private static final double SNAPSHOT_VOTE = 1 - 0x1p-19;

  private final Poisson poisson;
  private final List<Seat> seats;
  private int classCount;
  private long rowCount;

  Council(ForestSettings settings) {
    RowRules rules = new RowRules(settings.schema());
    this.poisson = new Poisson(settings.poissonMean());
    this.seats =
        IntStream.range(0, settings.trees())
            .mapToObj(place -> new Seat(settings, rules, place))
            .toList();
    this.classCount = rules.firstClassCount();
  }

  static Council read(StateReader in, ForestSettings settings) {
    Council council = new Council(settings);
    council.classCount = Checks.between("the classes", in.readInt(), 2, RowChecks.MAX_CLASSES);
    council.rowCount = in.readLong();
    council.seats.forEach(seat -> seat.read(in));
    return council;
  }

  @Override
  public void write(StateWriter out) {
    out.writeInt(classCount);
    out.writeLong(rowCount);
    seats.forEach(seat -> seat.write(out));
  }

  int classCount() {
    return classCount;
  }

  long rowCount() {
    return rowCount;
  }

  /// No member learns a row that any of them refuses.
  void learn(double[] row, int label, double weight) {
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

  double[] probabilities(double[] row) {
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

  int[] votes(double[] row) {
    int[] votes = new int[classCount];
    for (Seat seat : seats) {
      votes[Link.argmax(Arrays.copyOf(seat.voter().probabilities(row), classCount))]++;
    }
    return votes;
  }

  double[] accuracies() {
    double[] accuracies = new double[seats.size()];
    Arrays.setAll(accuracies, place -> seats.get(place).accuracy());
    return accuracies;
  }

  long warningCount() {
    return seats.stream().mapToLong(Seat::warningCount).sum();
  }

  /// A run asks for this twice a row, so it makes no stream.
  long driftCount() {
    long count = 0;
    for (Seat seat : seats) {
      count += seat.driftCount();
    }
    return count;
  }

  void addTo(Snapshots forest) {
    double[] says = says();
    for (int place = 0; place < says.length; place++) {
      treeOf(seats.get(place)).addTo(forest, place, classCount, says[place] * SNAPSHOT_VOTE);
    }
  }

  List<TreeLearner.Shape> shapes() {
    return seats.stream().map(seat -> treeOf(seat).shape()).toList();
  }

  /// Each member's share of the vote.
  private double[] says() {
    return Weights.normalize(accuracies());
  }

  private static HoeffdingGrower treeOf(Seat seat) {
    if (seat.voter() instanceof Voter.OfTree voter) {
      return voter.tree();
    }
    throw new IllegalStateException("the forest's members are not its own trees");
  }
}
