/// What can be counted of scoring on a GPU without one: its instructions, and the host's time.
@NullMarked
package dev.cordwood.bench.scoringcounts;

import org.jspecify.annotations.NullMarked;
