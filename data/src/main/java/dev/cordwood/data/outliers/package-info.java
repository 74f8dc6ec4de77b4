/// Tables for an outlier detector to learn or to score.
@NullMarked
package dev.cordwood.data.outliers;

import org.jspecify.annotations.NullMarked;
