/// Whole processes, from their start to the written file.
@NullMarked
package dev.cordwood.bench.jobs;

import org.jspecify.annotations.NullMarked;
