package dev.cordwood.trainer.stream;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Checks;
import java.util.Locale;

/// How a learning rate changes as rows pass. Immutable. Rates are above 0 and at most 1.
public final class RateSchedule {
  private enum Kind {
    CONSTANT,
    LINEAR,
    EXPONENTIAL,
    COSINE,
    PLATEAU
  }

  private final Kind kind;
  private final double first;
  private final double last;
  private final long rows;

  private RateSchedule(Kind kind, double first, double last, long rows) {
    this.kind = kind;
    this.first = Checks.share("the learning rate", first);
    this.last = Checks.share("the final learning rate", last);
    this.rows = Checks.atLeast("a schedule's rows", rows, 1);
    if (last > first && (kind == Kind.EXPONENTIAL || kind == Kind.PLATEAU)) {
      throw new IllegalArgumentException("the final learning rate must not be above the first");
    }
  }

  /// Always this rate.
  public static RateSchedule constant(double rate) {
    return new RateSchedule(Kind.CONSTANT, rate, rate, 1);
  }

  /// A straight line from `first` to `last` over that many rows, and then `last`.
  public static RateSchedule linear(double first, double last, long rows) {
    return new RateSchedule(Kind.LINEAR, first, last, rows);
  }

  /// Halves smoothly every `halfLife` rows, down to `last`.
  public static RateSchedule exponential(double first, double last, long halfLife) {
    return new RateSchedule(Kind.EXPONENTIAL, first, last, halfLife);
  }

  /// Half a cosine wave from `first` to `last` over `period` rows, and then the same again.
  public static RateSchedule cosine(double first, double last, long period) {
    return new RateSchedule(Kind.COSINE, first, last, period);
  }

  /// Halves, down to `last`, after each stretch of `patience` rows whose mean squared gradient is
  /// no lower than the best stretch's. A drift starts it over.
  public static RateSchedule plateau(double first, double last, long patience) {
    return new RateSchedule(Kind.PLATEAU, first, last, patience);
  }

  @Override
  public String toString() {
    String name = kind.name().toLowerCase(Locale.ROOT);
    return kind == Kind.CONSTANT
        ? name + "(" + first + ")"
        : name + "(" + first + ", " + last + ", " + rows + ")";
  }

  static RateSchedule read(StateReader in) {
    return new RateSchedule(
        in.readEnum(Kind.class), in.readDouble(), in.readDouble(), in.readLong());
  }

  void write(StateWriter out) {
    out.writeEnum(kind);
    out.writeDouble(first);
    out.writeDouble(last);
    out.writeLong(rows);
  }

  /// One learner's way through the schedule.
  final class Progress {
    private long row;
    private double scale = 1;
    private double rate = first;

    // For a plateau.
    private double halvings;
    private double stretchLoss;
    private double bestLoss = Double.POSITIVE_INFINITY;

    /// The rate for the next row.
    double rate() {
      return rate;
    }

    void setRate(double wanted) {
      rate = Checks.share("the learning rate", wanted);
      scale = wanted / scheduled();
    }

    void advance(double loss) {
      row++;
      if (kind == Kind.PLATEAU) {
        stretchLoss += loss;
        if (row % rows == 0) {
          halvings += stretchLoss < bestLoss ? 0 : 1;
          bestLoss = Math.min(bestLoss, stretchLoss);
          stretchLoss = 0;
        }
      }
      if (kind != Kind.CONSTANT) {
        rate = Math.min(1, scale * scheduled());
      }
    }

    /// The best loss before a drift says nothing of what is possible after it.
    void noteDrift() {
      halvings = 0;
      bestLoss = Double.POSITIVE_INFINITY;
    }

    void write(StateWriter out) {
      out.writeLong(row);
      out.writeDoubles(new double[] {scale, rate, halvings, stretchLoss, bestLoss});
    }

    void read(StateReader in) {
      row = in.readLong();
      double[] values = in.readDoubles(5);
      scale = values[0];
      rate = values[1];
      halvings = values[2];
      stretchLoss = values[3];
      bestLoss = values[4];
    }

    private double scheduled() {
      double share = (double) row / (double) rows;
      return switch (kind) {
        case CONSTANT -> first;
        case LINEAR -> share >= 1 ? last : first + (last - first) * share;
        case EXPONENTIAL -> Math.max(last, first * StrictMath.pow(0.5, share));
        case COSINE -> last + (first - last) * (1 + StrictMath.cos(Math.PI * (share % 1))) / 2;
        case PLATEAU -> Math.max(last, Math.scalb(first, (int) -halvings));
      };
    }
  }
}
