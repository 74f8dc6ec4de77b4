/// Hands the partitions of a data frame to the trainer. Internal.
@NullMarked
package dev.cordwood.spark.training;

import org.jspecify.annotations.NullMarked;
