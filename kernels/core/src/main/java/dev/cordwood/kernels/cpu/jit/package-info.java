/// Finds out whether this JVM makes vector code fast, and keeps callers on scalar code if not.
///
/// [dev.cordwood.kernels.cpu.jit.Handover] is the way in. It knows nothing of forests, and serves
/// the scoring, training and dense kernels alike.
@NullMarked
package dev.cordwood.kernels.cpu.jit;

import org.jspecify.annotations.NullMarked;
