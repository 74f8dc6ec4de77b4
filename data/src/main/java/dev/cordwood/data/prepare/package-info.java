/// Reads texts and images, to make features of them.
@NullMarked
package dev.cordwood.data.prepare;

import org.jspecify.annotations.NullMarked;
