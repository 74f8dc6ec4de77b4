/// A forest compiled for the scoring kernels: which kernel takes each tree, and the code that it
/// reads. Nothing here calls a driver.
@NullMarked
package dev.cordwood.kernels.device.program;

import org.jspecify.annotations.NullMarked;
