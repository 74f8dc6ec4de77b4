/// `bin/bench pipelines`: whole pipelines, from raw named values to scores.
@NullMarked
package dev.cordwood.bench.pipelines;

import org.jspecify.annotations.NullMarked;
