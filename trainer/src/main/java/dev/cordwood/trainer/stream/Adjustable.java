package dev.cordwood.trainer.stream;

/// Settings that can change between two rows. A learner has the interfaces that mean something to
/// it. Changes are saved with it, and [StreamingLearner#reset] undoes them.
public final class Adjustable {
  private Adjustable() {}

  /// The learning rate.
  public interface Rate {
    /// The rate for the next row.
    double learningRate();

    /// Scales the rest of the schedule, so that the next row has this rate.
    void setLearningRate(double rate);
  }

  /// The L2 penalty.
  public interface Regularization {
    /// The penalty now.
    double l2();

    /// Takes effect at once.
    void setL2(double penalty);
  }

  /// The depth of trees.
  public interface Depth {
    /// The depth at which leaves no longer split.
    int maxDepth();

    /// Limits further splits. A tree that is deeper already stays so until it is replaced.
    void setMaxDepth(int depth);
  }

  /// The number of boosting steps.
  public interface Steps {
    /// The number of steps now.
    int steps();

    /// Drops the last steps, or adds empty ones after them.
    void setSteps(int steps);
  }

  /// Making room for new trees.
  public interface Pruning {
    /// Starts anew the tree that has helped least of late, if it has not helped at all.
    ///
    /// @return whether there was such a tree
    boolean prune();

    /// The rows after which a tree's help counts half. It starts at 1,000.
    void setPruneHalfLife(int rows);
  }
}
