/// `bin/bench streaming`: the streaming learners beside MOA.
@NullMarked
package dev.cordwood.bench.streaming;

import org.jspecify.annotations.NullMarked;
