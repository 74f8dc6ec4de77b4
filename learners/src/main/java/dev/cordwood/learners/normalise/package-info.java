/// Scales vectors to unit length.
@NullMarked
package dev.cordwood.learners.normalise;

import org.jspecify.annotations.NullMarked;
