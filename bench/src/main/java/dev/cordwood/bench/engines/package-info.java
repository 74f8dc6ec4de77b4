/// Cordwood and its peers behind one interface, each on its fastest path.
@NullMarked
package dev.cordwood.bench.engines;

import org.jspecify.annotations.NullMarked;
