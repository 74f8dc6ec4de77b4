/// `bin/bench tuning`: tuned models beside the defaults, on unseen rows of public data sets.
@NullMarked
package dev.cordwood.bench.tuning;

import org.jspecify.annotations.NullMarked;
