/// Chooses the terms of a text that are worth being features. Start at
/// [dev.cordwood.learners.terms.TermSelector].
@NullMarked
package dev.cordwood.learners.terms;

import org.jspecify.annotations.NullMarked;
