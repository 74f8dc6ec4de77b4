/// Feeds a table that may never end to a streaming learner, with checkpoints.
@NullMarked
package dev.cordwood.data.stream;

import org.jspecify.annotations.NullMarked;
