/// The stored form of learners; see `docs/learner-format.md`.
@NullMarked
package dev.cordwood.trainer.state;

import org.jspecify.annotations.NullMarked;
