package dev.cordwood.trainer.drift;

import dev.cordwood.trainer.state.StateFormat;

/// Watches a stream of numbers for a change in their mean. It belongs to one thread at a time.
public sealed interface DriftDetector permits Adwin, PageHinkley {
  /// Which way the mean has moved.
  enum Change {
    NONE,
    RISE,
    FALL
  }

  /// The detector whose [#toBytes] these are.
  ///
  /// @throws dev.cordwood.trainer.DataException if the bytes are damaged or of something else
  static DriftDetector fromBytes(byte[] saved) {
    return StateFormat.kindOf(saved).equals(PageHinkley.FORMAT.kind())
        ? PageHinkley.FORMAT.read(saved, PageHinkley::read)
        : Adwin.FORMAT.read(saved, Adwin::read);
  }

  /// Takes the next value. After a change the detector goes on with the values since then.
  ///
  /// @throws dev.cordwood.trainer.DataException if the value is NaN or beyond float32's range
  Change add(double value);

  /// The number of values that count as current.
  long count();

  /// The mean of the current values, or NaN when there are none.
  double mean();

  /// A detector with these settings that has seen no value.
  DriftDetector fresh();

  /// The settings and the state, in a versioned form.
  byte[] toBytes();
}
