/// `outliers` and its steps.
@NullMarked
package dev.cordwood.cli.outliers;

import org.jspecify.annotations.NullMarked;
