/// ART 2-A: clusters of rows that point the same way. Start at
/// [dev.cordwood.learners.art2a.Art2aTrainer].
@NullMarked
package dev.cordwood.learners.art2a;

import org.jspecify.annotations.NullMarked;
