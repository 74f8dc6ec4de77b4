/// Grows one tree from histograms: the order of its leaves, and the search for each one's split.
/// Start at [dev.cordwood.trainer.boost.grow.TreeGrower].
@NullMarked
package dev.cordwood.trainer.boost.grow;

import org.jspecify.annotations.NullMarked;
