/// The kernels that take one tree at a time through a block of rows.
@NullMarked
package dev.cordwood.kernels.cpu.block;

import org.jspecify.annotations.NullMarked;
