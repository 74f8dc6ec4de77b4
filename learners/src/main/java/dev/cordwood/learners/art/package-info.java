/// Adaptive resonance: clusters and classes as boxes that grow, one row at a time. Start at
/// [dev.cordwood.learners.art.Art].
@NullMarked
package dev.cordwood.learners.art;

import org.jspecify.annotations.NullMarked;
