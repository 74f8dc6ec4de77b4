/// `bin/bench service`: tail latency, model swaps, threads and buffers.
@NullMarked
package dev.cordwood.bench.service;

import org.jspecify.annotations.NullMarked;
