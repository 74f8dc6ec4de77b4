package dev.cordwood.bench.duel;

/// What a [Worker] measured while it made calls for a few milliseconds.
///
/// @param bytes what the calling thread allocated on the heap
record Turn(long calls, long nanos, long bytes) {
  double nanosPerCall() {
    return (double) nanos / calls;
  }

  double bytesPerCall() {
    return (double) bytes / calls;
  }
}
