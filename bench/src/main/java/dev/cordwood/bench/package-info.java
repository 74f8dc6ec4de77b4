/// Benchmarks of Cordwood beside the libraries that it replaces. `bin/bench` runs them.
@NullMarked
package dev.cordwood.bench;

import org.jspecify.annotations.NullMarked;
