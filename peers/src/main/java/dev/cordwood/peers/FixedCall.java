package dev.cordwood.peers;

/// A peer's prediction for a fixed number of rows. All that can be kept from one call to the next
/// has been made, as a careful user would, so a call only copies the rows in bulk and scores them.
public interface FixedCall extends AutoCloseable {
  /// Each row's first result, in an array that the next call overwrites.
  float[] predict(float[] rows);

  @Override
  void close();
}
