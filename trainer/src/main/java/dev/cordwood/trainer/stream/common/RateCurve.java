package dev.cordwood.trainer.stream.common;

import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.state.StoredIds;
import dev.cordwood.trainer.stream.RateSchedule;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.JsonText;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The inside of a [RateSchedule], whose factories explain each kind.
///
/// @param custom a user's rule, for that kind only
public record RateCurve(Kind kind, double first, double last, long rows, @Nullable Custom custom) {
  private static final StoredIds<Kind> KINDS =
      new StoredIds<>(
          Map.of(
              Kind.CONSTANT,
              "CONSTANT",
              Kind.LINEAR,
              "LINEAR",
              Kind.EXPONENTIAL,
              "EXPONENTIAL",
              Kind.COSINE,
              "COSINE",
              Kind.PLATEAU,
              "PLATEAU",
              Kind.CUSTOM,
              "CUSTOM"));

  public enum Kind {
    CONSTANT,
    LINEAR,
    EXPONENTIAL,
    COSINE,
    PLATEAU,
    CUSTOM
  }

  /// A user's rule, of which only the name is stored.
  public record Custom(String name, RateSchedule.Rule rule) {}

  public RateCurve {
    Checks.share("the learning rate", first);
    Checks.share("the final learning rate", last);
    Checks.atLeast("a schedule's rows", rows, 1);
    if (last > first && (kind == Kind.EXPONENTIAL || kind == Kind.PLATEAU)) {
      throw new IllegalArgumentException("the final learning rate must not be above the first");
    }
  }

  /// As a schedule, for a learner's builder. `own` supplies a user's rule, if the curve had one.
  public static RateSchedule read(StateReader in, @Nullable RateCurve own) {
    Kind kind = in.readEnum(KINDS);
    double first = in.readDouble();
    double last = in.readDouble();
    long rows = in.readLong();
    return switch (kind) {
      case CONSTANT -> RateSchedule.constant(first);
      case LINEAR -> RateSchedule.linear(first, last, rows);
      case EXPONENTIAL -> RateSchedule.exponential(first, last, rows);
      case COSINE -> RateSchedule.cosine(first, last, rows);
      case PLATEAU -> RateSchedule.plateau(first, last, rows);
      case CUSTOM -> {
        String name = in.readString();
        if (own == null || own.custom == null) {
          throw new DataException(
              "the learner has the custom schedule "
                  + Refusal.quote(name)
                  + "; build one with that schedule, and restore it");
        }
        yield RateSchedule.custom(name, first, own.custom.rule);
      }
    };
  }

  /// The earliest version of a learner's format that can hold it.
  public int formatVersion() {
    return custom == null ? 1 : 2;
  }

  public void write(StateWriter out) {
    out.writeEnum(KINDS, kind);
    out.writeDouble(first);
    out.writeDouble(last);
    out.writeLong(rows);
    if (custom != null) {
      out.writeString(custom.name);
    }
  }

  @Override
  public String toString() {
    if (custom != null) {
      return "custom(" + custom.name + ", " + first + ")";
    }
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

    /// What a user's rule last returned.
    private double ruled = first;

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

    /// A user's rule may throw, so a learner calls this last.
    public void advance(double loss) {
      row++;
      if (custom != null) {
        double next = custom.rule.next(row, loss, ruled);
        if (!(next > 0 && next <= 1)) {
          throw new IllegalStateException(
              "the %s schedule gave the rate %s after row %d; it must be above 0 and at most 1"
                  .formatted(custom.name, next, row));
        }
        ruled = next;
      }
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
      if (custom != null) {
        out.writeDouble(ruled);
      }
    }

    public void read(StateReader in) {
      row = in.readLong();
      double[] values = in.readDoubles(5);
      scale = values[0];
      rate = values[1];
      halvings = values[2];
      stretchLoss = values[3];
      bestLoss = values[4];
      ruled = custom != null ? in.readDouble() : first;
    }

    private double scheduled() {
      double share = (double) row / (double) rows;
      return switch (kind) {
        case CONSTANT -> first;
        case LINEAR -> share >= 1 ? last : first + (last - first) * share;
        case EXPONENTIAL -> Math.max(last, first * StrictMath.pow(0.5, share));
        case COSINE -> last + (first - last) * (1 + StrictMath.cos(Math.PI * (share % 1))) / 2;
        case PLATEAU -> Math.max(last, Math.scalb(first, (int) -halvings));
        case CUSTOM -> ruled;
      };
    }
  }
}
