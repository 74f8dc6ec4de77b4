/// `bin/bench`: JMH suites for scoring, loading and starting, beside the peers.
@NullMarked
package dev.cordwood.bench.scoring;

import org.jspecify.annotations.NullMarked;
