/// `bin/bench learners`: the companion learners and their kernels.
@NullMarked
package dev.cordwood.bench.learners;

import org.jspecify.annotations.NullMarked;
