/// Reads tables as rows to learn from: finds their features, targets and classes.
@NullMarked
package dev.cordwood.data.rows;

import org.jspecify.annotations.NullMarked;
