/// One call of a scorer: the caller's rows on their way to the kernels, and the results back.
@NullMarked
package dev.cordwood.engine.scoring;

import org.jspecify.annotations.NullMarked;
