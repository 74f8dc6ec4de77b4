package dev.cordwood.trainer.boost;

import java.util.List;

/// Where a run gets its trees from: boosting or bagging.
public interface Rounds extends AutoCloseable {
  /// One tree for each output. Rounds count from 0 and are asked for in order; `roundsLeft` counts
  /// this one, and the run may stop sooner.
  List<GrownTree> round(int round, int roundsLeft);

  /// The row-major margins after the rounds so far. The caller must not change them.
  float[] margins();

  @Override
  void close();
}
