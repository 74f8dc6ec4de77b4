/// Counters, and their text for Prometheus.
@NullMarked
package dev.cordwood.server.metrics;

import org.jspecify.annotations.NullMarked;
