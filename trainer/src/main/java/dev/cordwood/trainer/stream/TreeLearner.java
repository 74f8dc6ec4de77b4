package dev.cordwood.trainer.stream;

import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.Schema;
import java.util.List;

/// A streaming learner that is made of trees.
public interface TreeLearner extends StreamingLearner {
  /// One tree at a glance.
  ///
  /// @param depth the most splits on the way to a leaf
  /// @param leafCount the number of leaves
  /// @param leafMean the mean of the leaves' values; a classifier's is its majority's share
  /// @param leafDeviation their standard deviation
  /// @param rowCount the rows that the tree has learned
  record Shape(int depth, int leafCount, double leafMean, double leafDeviation, long rowCount) {}

  /// The trees as they are now, as a forest that the caller owns and that later rows do not change.
  /// It predicts as the learner does, in float32, except that naive Bayes leaves give their class
  /// shares, and linear leaves their means. Two classes have one output, the probability of class
  /// 1.
  Forest snapshot();

  /// As [#snapshot()], with names for the features, categories and classes, which a stream may have
  /// revealed only after the learner was built.
  ///
  /// @throws dev.cordwood.trainer.DataException if the names do not fit what was learned
  Forest snapshot(Schema names);

  /// The trees that make the predictions.
  List<Shape> shapes();
}
