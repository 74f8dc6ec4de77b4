/// Follows model files and folders as they change.
@NullMarked
package dev.cordwood.engine.watch;

import org.jspecify.annotations.NullMarked;
