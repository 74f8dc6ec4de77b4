/// The stored form of learners; see `docs/internals/learner-format.md`.
@NullMarked
package dev.cordwood.trainer.state;

import org.jspecify.annotations.NullMarked;
