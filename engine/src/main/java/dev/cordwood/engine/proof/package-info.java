/// Small forests with which a device must prove that it gives the CPU's bits.
@NullMarked
package dev.cordwood.engine.proof;

import org.jspecify.annotations.NullMarked;
