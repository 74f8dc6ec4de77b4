/// Learns a classifier from data that stays with its owners. Start at [FedArt].
@NullMarked
package dev.cordwood.learners.fedart;

import org.jspecify.annotations.NullMarked;
