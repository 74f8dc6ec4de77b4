/// The kernels that take one row through many trees at a time.
@NullMarked
package dev.cordwood.kernels.cpu.row;

import org.jspecify.annotations.NullMarked;
