package dev.cordwood.trainer.stream.common;

import dev.cordwood.trainer.state.StateWriter;

/// All that a learner has learned, as against its [LearnerSettings].
public interface LearnerState {
  void write(StateWriter out);
}
