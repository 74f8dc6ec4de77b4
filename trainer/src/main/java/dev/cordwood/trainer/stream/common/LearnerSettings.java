package dev.cordwood.trainer.stream.common;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateWriter;
import java.util.Map;

/// What a learner was built with.
public interface LearnerSettings {
  Schema schema();

  /// Each setting by the name of its builder's method, for a provenance and for messages.
  Map<String, Object> describe();

  /// The earliest version of the learner's format that can hold these settings, and so the one that
  /// is written.
  default int formatVersion() {
    return 1;
  }

  void write(StateWriter out);

  /// Refuses a saved learner that was built otherwise.
  default void requireSameAs(LearnerSettings saved) {
    if (!schema().equals(saved.schema())) {
      throw new DataException("the saved learner has other features or classes");
    }
    Map<String, Object> theirs = saved.describe();
    describe()
        .forEach(
            (name, ours) -> {
              if (!ours.equals(theirs.get(name))) {
                throw new DataException(
                    "the saved learner's %s setting is %s, not %s"
                        .formatted(name, theirs.get(name), ours));
              }
            });
  }
}
