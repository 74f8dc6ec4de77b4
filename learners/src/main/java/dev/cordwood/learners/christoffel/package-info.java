/// Finds outliers with the Christoffel function. Start at [ChristoffelTrainer].
@NullMarked
package dev.cordwood.learners.christoffel;

import org.jspecify.annotations.NullMarked;
