/// Makes the files in `examples` that need XGBoost.
@NullMarked
package dev.cordwood.bench.examples;

import org.jspecify.annotations.NullMarked;
