package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.trainer.drift.Adwin;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.common.DatasetRows;
import dev.cordwood.trainer.stream.common.ErrorMonitor;
import dev.cordwood.trainer.stream.common.LearnerState;
import dev.cordwood.trainer.stream.common.RowRules;
import org.jspecify.annotations.Nullable;

/// The state of a `HoeffdingTree` that stands alone. When a regression's errors rise, a challenger
/// grows beside the tree. It takes over after the first stretch of rows in which its squared errors
/// are the smaller, and is dropped if none comes.
public final class TreeState implements LearnerState {
  private static final int STRETCH_ROWS = 250;
  private static final int MAX_TRIAL_ROWS = 40 * STRETCH_ROWS;

  /// Those that the state was made with, which a restored tree's own may differ from in
  /// [HoeffdingSettings#treeWideBayes].
  public final HoeffdingSettings settings;

  private final RowRules rules;
  private final ErrorMonitor errors = new ErrorMonitor(new Adwin());

  private HoeffdingGrower<?> tree;
  private @Nullable HoeffdingGrower<?> challenger;

  /// By how much the challenger's squared errors are the smaller in this stretch.
  private double lead;

  /// The rows that were learned before the tree's first.
  private long earlierRows;

  public TreeState(HoeffdingSettings settings) {
    this.settings = settings;
    this.rules = new RowRules(settings.schema());
    this.tree = HoeffdingGrower.create(settings, rules);
  }

  public static TreeState read(StateReader in, HoeffdingSettings settings) {
    TreeState state = new TreeState(settings);
    state.tree.read(in);
    if (settings.regression()) {
      state.errors.read(in);
      state.challenger = in.readBoolean() ? HoeffdingGrower.read(in, settings, state.rules) : null;
      state.lead = in.readDouble();
      state.earlierRows = in.readLong();
    }
    return state;
  }

  @Override
  public void write(StateWriter out) {
    tree.write(out);
    if (settings.regression()) {
      errors.write(out);
      out.writeBoolean(challenger != null);
      if (challenger != null) {
        challenger.write(out);
      }
      out.writeDouble(lead);
      out.writeLong(earlierRows);
    }
  }

  /// The tree that predicts.
  public HoeffdingGrower<?> tree() {
    return tree;
  }

  public long rowCount() {
    return earlierRows + tree.rowCount();
  }

  public long byteSize() {
    return tree.byteSize() + (challenger == null ? 0 : challenger.byteSize());
  }

  public void setMaxDepth(int depth) {
    tree.setMaxDepth(depth);
    if (challenger != null) {
      challenger.setMaxDepth(depth);
    }
  }

  public void learn(double[] row, double target, double weight) {
    boolean isFirst = tree.rowCount() == 0;
    double predicted = tree.learn(row, target, weight);
    if (!settings.regression() || isFirst) {
      return;
    }
    if (challenger != null) {
      tryOut(challenger, row, target, weight, target - predicted);
    }
    if (errors.addPrediction(predicted, target, false)) {
      challenger = HoeffdingGrower.create(settings, rules);
      challenger.setMaxDepth(tree.maxDepth());
      lead = 0;
    }
  }

  /// A challenger would not know these rows, so its trial ends.
  public void learnAtOnce(DatasetRows data) {
    challenger = null;
    tree.learnAtOnce(data);
  }

  private void tryOut(
      HoeffdingGrower<?> rival, double[] row, double target, double weight, double treeError) {
    double error = target - rival.learn(row, target, weight);
    // Its first prediction is of no rows at all.
    lead += rival.rowCount() == 1 ? 0 : weight * (treeError * treeError - error * error);
    if (rival.rowCount() % STRETCH_ROWS != 0) {
      return;
    }
    if (lead > 0) {
      earlierRows = rowCount() - rival.rowCount();
      tree = rival;
    }
    if (lead > 0 || rival.rowCount() >= MAX_TRIAL_ROWS) {
      challenger = null;
    }
    lead = 0;
  }
}
