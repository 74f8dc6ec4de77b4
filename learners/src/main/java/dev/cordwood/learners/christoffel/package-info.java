/// Finds outliers with the Christoffel function. Start at [ChristoffelDetector].
@NullMarked
package dev.cordwood.learners.christoffel;

import org.jspecify.annotations.NullMarked;
