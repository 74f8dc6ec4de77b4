/// Puts `cordwood serve` under load, beside its HTTP library alone and a Python server.
@NullMarked
package dev.cordwood.bench.server;

import org.jspecify.annotations.NullMarked;
