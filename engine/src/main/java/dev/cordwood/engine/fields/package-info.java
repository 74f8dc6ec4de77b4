/// Fills rows by feature name and label.
@NullMarked
package dev.cordwood.engine.fields;

import org.jspecify.annotations.NullMarked;
