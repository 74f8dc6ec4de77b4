/// Arithmetic on the values of one row: what a pipeline does before and after its trees.
@NullMarked
package dev.cordwood.engine.expression;

import org.jspecify.annotations.NullMarked;
