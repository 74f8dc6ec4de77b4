/// Turns images into features. Start at [ArtsceneFilter].
@NullMarked
package dev.cordwood.learners.artscene;

import org.jspecify.annotations.NullMarked;
