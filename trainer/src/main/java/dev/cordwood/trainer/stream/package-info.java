/// Learners that take one row at a time and follow drift. Start at
/// [dev.cordwood.trainer.stream.StreamingLearner].
@NullMarked
package dev.cordwood.trainer.stream;

import org.jspecify.annotations.NullMarked;
