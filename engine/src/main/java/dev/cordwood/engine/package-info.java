/// The scoring library: load a [dev.cordwood.engine.Forest], then build a
/// [dev.cordwood.engine.Scorer] for it.
@NullMarked
package dev.cordwood.engine;

import org.jspecify.annotations.NullMarked;
