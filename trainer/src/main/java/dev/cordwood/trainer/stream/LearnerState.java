package dev.cordwood.trainer.stream;

import dev.cordwood.trainer.state.StateWriter;

/// All that a learner has learned, as against its [LearnerSettings].
interface LearnerState {
  void write(StateWriter out);
}
