/// The linear learner: its weights, and the scaling of rows for them.
@NullMarked
package dev.cordwood.trainer.stream.linear;

import org.jspecify.annotations.NullMarked;
