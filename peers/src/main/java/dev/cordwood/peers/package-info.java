/// The libraries that Cordwood is compared with, each behind a thin wrapper with unchecked errors,
/// and the made-up rows and streams that both sides are given.
@NullMarked
package dev.cordwood.peers;

import org.jspecify.annotations.NullMarked;
