package dev.cordwood.trainer.stream.common;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.state.StoredIds;
import dev.cordwood.trainer.stream.RateSchedule;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.JsonText;
import java.util.Map;

/// The inside of a [RateSchedule], whose factories explain each kind.
public record RateCurve(Kind kind, double first, double last, long rows) {
  private static final StoredIds<Kind> KINDS =
      new StoredIds<>(
          Map.of(
              Kind.CONSTANT, "CONSTANT",
              Kind.LINEAR, "LINEAR",
              Kind.EXPONENTIAL, "EXPONENTIAL",
              Kind.COSINE, "COSINE",
              Kind.PLATEAU, "PLATEAU"));

  public enum Kind {
    CONSTANT,
    LINEAR,
    EXPONENTIAL,
    COSINE,
    PLATEAU
  }

  public RateCurve {
    Checks.share("the learning rate", first);
    Checks.share("the final learning rate", last);
    Checks.atLeast("a schedule's rows", rows, 1);
    if (last > first && (kind == Kind.EXPONENTIAL || kind == Kind.PLATEAU)) {
      throw new IllegalArgumentException("the final learning rate must not be above the first");
    }
  }

  /// As a schedule, for a learner's builder.
  public static RateSchedule read(StateReader in) {
    RateCurve curve =
        new RateCurve(in.readEnum(KINDS), in.readDouble(), in.readDouble(), in.readLong());
    return switch (curve.kind) {
      case CONSTANT -> RateSchedule.constant(curve.first);
      case LINEAR -> RateSchedule.linear(curve.first, curve.last, curve.rows);
      case EXPONENTIAL -> RateSchedule.exponential(curve.first, curve.last, curve.rows);
      case COSINE -> RateSchedule.cosine(curve.first, curve.last, curve.rows);
      case PLATEAU -> RateSchedule.plateau(curve.first, curve.last, curve.rows);
    };
  }

  public void write(StateWriter out) {
    out.writeEnum(KINDS, kind);
    out.writeDouble(first);
    out.writeDouble(last);
    out.writeLong(rows);
  }

  @Override
  public String toString() {
    return JsonText.spell(kind)
        + (kind == Kind.CONSTANT
            ? "(" + first + ")"
            : "(" + first + ", " + last + ", " + rows + ")");
  }

  /// One learner's way through the schedule.
  public final class Progress {
    private long row;
    private double scale = 1;
    private double rate = first;

    // For a plateau.
    private double halvings;
    private double stretchLoss;
    private double bestLoss = Double.POSITIVE_INFINITY;

    /// The rate for the next row.
    public double rate() {
      return rate;
    }

    public void setRate(double wanted) {
      rate = Checks.share("the learning rate", wanted);
      scale = wanted / scheduled();
    }

    public void advance(double loss) {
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
    public void noteDrift() {
      halvings = 0;
      bestLoss = Double.POSITIVE_INFINITY;
    }

    public void write(StateWriter out) {
      out.writeLong(row);
      out.writeDoubles(new double[] {scale, rate, halvings, stretchLoss, bestLoss});
    }

    public void read(StateReader in) {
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
