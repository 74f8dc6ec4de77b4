/// The native libraries, each behind a thin wrapper with unchecked errors.
@NullMarked
package dev.cordwood.bench.peer;

import org.jspecify.annotations.NullMarked;
