/// How well clusters agree with known classes. Start at
/// [dev.cordwood.learners.quality.ClusterQuality].
@NullMarked
package dev.cordwood.learners.quality;

import org.jspecify.annotations.NullMarked;
