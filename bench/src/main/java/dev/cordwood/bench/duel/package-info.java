/// Times two engines in alternating turns, each in a warm process of its own.
@NullMarked
package dev.cordwood.bench.duel;

import org.jspecify.annotations.NullMarked;
