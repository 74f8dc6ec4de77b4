/// Serves models over HTTP. Start at [dev.cordwood.server.ModelServer].
@NullMarked
package dev.cordwood.server;

import org.jspecify.annotations.NullMarked;
