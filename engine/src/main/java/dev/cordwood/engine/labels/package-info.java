/// The one rule, for each source library, that turns a cell into a category.
@NullMarked
package dev.cordwood.engine.labels;

import org.jspecify.annotations.NullMarked;
