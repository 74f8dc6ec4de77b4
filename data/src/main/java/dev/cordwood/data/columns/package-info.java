/// Finds a table's columns by name, and matches them to a model's features.
@NullMarked
package dev.cordwood.data.columns;

import org.jspecify.annotations.NullMarked;
