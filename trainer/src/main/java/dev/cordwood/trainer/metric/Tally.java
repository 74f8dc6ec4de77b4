package dev.cordwood.trainer.metric;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Checks;
import java.io.Serializable;

/// A weight that can be added to and taken from in any order with the same result. It is fixed
/// point with 40 bits after the point and 63 before it, far smaller than an exact sum.
final class Tally implements Serializable {
  private static final long serialVersionUID = 1;
  private static final double UNIT = 0x1p40;

  private long whole;
  private long fraction;

  /// `sign` is 1 or -1.
  void add(double weight, int sign) {
    long wholePart = (long) Checks.notNegative("a weight", weight);
    add(sign * wholePart, sign * (long) ((weight - wholePart) * UNIT));
  }

  void add(Tally other) {
    add(other.whole, other.fraction);
  }

  double value() {
    return whole + fraction / UNIT;
  }

  void write(StateWriter out) {
    out.writeLong(whole);
    out.writeLong(fraction);
  }

  void read(StateReader in) {
    whole = in.readLong();
    fraction = in.readLong();
  }

  private void add(long wholePart, long fractionPart) {
    fraction += fractionPart;
    whole = Math.addExact(whole, Math.addExact(wholePart, fraction >> 40));
    fraction &= (long) UNIT - 1;
  }
}
