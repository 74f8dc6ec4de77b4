/// Arithmetic on dense rows, for the learners that are not trees.
@NullMarked
package dev.cordwood.kernels.dense;

import org.jspecify.annotations.NullMarked;
