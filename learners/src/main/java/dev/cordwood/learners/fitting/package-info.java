/// What the families of learners share: checks of their rows, scales and shuffles.
@NullMarked
package dev.cordwood.learners.fitting;

import org.jspecify.annotations.NullMarked;
