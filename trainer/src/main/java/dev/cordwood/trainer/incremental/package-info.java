/// A decision tree that lives in a folder with its rows, and rebuilds its weak leaves as the data
/// drifts. Start at [dev.cordwood.trainer.incremental.IncrementalTree].
@NullMarked
package dev.cordwood.trainer.incremental;

import org.jspecify.annotations.NullMarked;
