/// What the learners that fit weights to whole tables of numbers share.
@NullMarked
package dev.cordwood.learners.fitting;

import org.jspecify.annotations.NullMarked;
