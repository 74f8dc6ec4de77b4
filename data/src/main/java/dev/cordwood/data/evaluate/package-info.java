/// Measures a model against a table's targets.
@NullMarked
package dev.cordwood.data.evaluate;

import org.jspecify.annotations.NullMarked;
