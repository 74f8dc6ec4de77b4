/// Scales vectors to unit length.
@NullMarked
package dev.cordwood.learners.normalize;

import org.jspecify.annotations.NullMarked;
