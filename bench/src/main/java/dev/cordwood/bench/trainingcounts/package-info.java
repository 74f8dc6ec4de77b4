/// What can be counted of training on a GPU without one: launches, waits and bytes.
@NullMarked
package dev.cordwood.bench.trainingcounts;

import org.jspecify.annotations.NullMarked;
