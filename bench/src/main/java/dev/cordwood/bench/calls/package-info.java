/// `bin/bench calls`: speed by model and call size, beside the last release and the peers.
@NullMarked
package dev.cordwood.bench.calls;

import org.jspecify.annotations.NullMarked;
