/// Connections, routes and threads. It is the only package that knows Jetty.
@NullMarked
package dev.cordwood.server.http;

import org.jspecify.annotations.NullMarked;
