package dev.cordwood.trainer.stream.bagging;

import dev.cordwood.engine.model.Link;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.TreeLearner;
import dev.cordwood.trainer.stream.common.LearnerState;
import dev.cordwood.trainer.stream.common.RowRules;
import dev.cordwood.trainer.stream.common.SnapshotBuilder;
import dev.cordwood.trainer.stream.hoeffding.ClassWeights;
import dev.cordwood.trainer.stream.hoeffding.HoeffdingGrower;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// The state of an `AdaptiveRandomForest`: its members, and how their votes add up. Rows have been
/// checked against the schema by the time that they get here.
public final class ForestState implements LearnerState {
  /// Just short of 1, so that rounding in a snapshot's float32 sums cannot take a probability past
  /// it.
  private static final double SNAPSHOT_VOTE = 1 - 0x1p-19;

  private final PoissonDraws poisson;
  private final List<ForestMember> members;
  private int classCount;
  private long rowCount;

  public ForestState(ForestSettings settings) {
    RowRules rules = new RowRules(settings.schema());
    this.poisson = new PoissonDraws(settings.poissonMean());
    this.members =
        IntStream.range(0, settings.trees())
            .mapToObj(place -> new ForestMember(settings, rules, place))
            .toList();
    this.classCount = settings.tree().regression() ? 0 : rules.firstClassCount();
  }

  public static ForestState read(StateReader in, ForestSettings settings) {
    ForestState state = new ForestState(settings);
    int most = settings.tree().regression() ? 0 : RowChecks.MAX_CLASSES;
    state.classCount = Checks.between("the classes", in.readInt(), Math.min(2, most), most);
    state.rowCount = in.readLong();
    state.members.forEach(member -> member.read(in));
    return state;
  }

  @Override
  public void write(StateWriter out) {
    out.writeInt(classCount);
    out.writeLong(rowCount);
    members.forEach(member -> member.write(out));
  }

  public int classCount() {
    return classCount;
  }

  public long rowCount() {
    return rowCount;
  }

  /// No member learns a row that any of them refuses.
  public void learn(double[] row, double target, double weight) {
    for (ForestMember member : members) {
      member.check(row, target);
    }
    if (weight > 0) {
      for (ForestMember member : members) {
        member.learn(row, target, weight, rowCount, poisson);
      }
      classCount = classCount == 0 ? 0 : Math.max(classCount, (int) target + 1);
      rowCount++;
    }
  }

  public double predict(double[] row) {
    if (classCount > 0) {
      return Link.argmax(probabilities(row));
    }
    double[] voteShares = voteShares();
    double mean = 0;
    for (int place = 0; place < voteShares.length; place++) {
      mean += voteShares[place] * members.get(place).learner().predict(row);
    }
    return mean;
  }

  public double[] probabilities(double[] row) {
    requireClasses();
    double[] voteShares = voteShares();
    double[] chances = new double[classCount];
    for (int place = 0; place < voteShares.length; place++) {
      double[] own = members.get(place).learner().probabilities(row);
      for (int label = 0; label < Math.min(own.length, classCount); label++) {
        chances[label] += voteShares[place] * own[label];
      }
    }
    // Rounding may have taken a sum past 1.
    return ClassWeights.normalize(chances);
  }

  public int[] votes(double[] row) {
    requireClasses();
    int[] votes = new int[classCount];
    for (ForestMember member : members) {
      votes[Link.argmax(Arrays.copyOf(member.learner().probabilities(row), classCount))]++;
    }
    return votes;
  }

  public double[] accuracies() {
    requireClasses();
    return merits();
  }

  public long warningCount() {
    return members.stream().mapToLong(ForestMember::warningCount).sum();
  }

  /// A run asks for this twice a row, so it makes no stream.
  public long driftCount() {
    long count = 0;
    for (ForestMember member : members) {
      count += member.driftCount();
    }
    return count;
  }

  public void addTo(SnapshotBuilder forest) {
    double[] voteShares = voteShares();
    double whole = classCount == 0 ? 1 : SNAPSHOT_VOTE;
    for (int place = 0; place < voteShares.length; place++) {
      treeOf(members.get(place)).addTo(forest, place, classCount, voteShares[place] * whole);
    }
  }

  public List<TreeLearner.Shape> shapes() {
    return members.stream().map(member -> treeOf(member).shape()).toList();
  }

  /// Each member's share of the vote.
  private double[] voteShares() {
    return ClassWeights.normalize(merits());
  }

  private double[] merits() {
    double[] merits = new double[members.size()];
    Arrays.setAll(merits, place -> members.get(place).merit());
    return merits;
  }

  private void requireClasses() {
    if (classCount == 0) {
      throw RowRules.noClasses();
    }
  }

  private static HoeffdingGrower<?> treeOf(ForestMember member) {
    if (member.learner() instanceof BaseLearner.Hoeffding learner) {
      return learner.tree();
    }
    throw new IllegalStateException("the forest's members are not its own trees");
  }
}
