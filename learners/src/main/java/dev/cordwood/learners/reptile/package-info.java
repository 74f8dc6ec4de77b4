/// Learns a start from which a few gradient steps fit a new task. Start at
/// [dev.cordwood.learners.reptile.Reptile] for a model of your own, or at
/// [dev.cordwood.learners.reptile.ReptileTrainer] for the built-in network.
@NullMarked
package dev.cordwood.learners.reptile;

import org.jspecify.annotations.NullMarked;
