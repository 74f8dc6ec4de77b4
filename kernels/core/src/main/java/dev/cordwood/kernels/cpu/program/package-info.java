/// What a kernel is, and what the kernels for blocks and for lone rows share: the forest as they
/// see it, its leaves, and the walk.
@NullMarked
package dev.cordwood.kernels.cpu.program;

import org.jspecify.annotations.NullMarked;
