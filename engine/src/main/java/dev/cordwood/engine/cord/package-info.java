/// The `.cord` file.
@NullMarked
package dev.cordwood.engine.cord;

import org.jspecify.annotations.NullMarked;
