/// `outliers` and its steps, and the column that `score --novelty` adds.
@NullMarked
package dev.cordwood.cli.outliers;

import org.jspecify.annotations.NullMarked;
