/// Compiles CatBoost's counters into a form that is quick to look up for rows.
@NullMarked
package dev.cordwood.engine.counters;

import org.jspecify.annotations.NullMarked;
