/// The bytes of a forest: packed nodes and their side sections.
@NullMarked
package dev.cordwood.kernels.layout;

import org.jspecify.annotations.NullMarked;
