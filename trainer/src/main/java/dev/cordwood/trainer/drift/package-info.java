/// Detectors of a change in the mean of a stream of numbers, such as a model's errors.
@NullMarked
package dev.cordwood.trainer.drift;

import org.jspecify.annotations.NullMarked;
