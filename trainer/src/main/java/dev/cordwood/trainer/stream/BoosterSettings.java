package dev.cordwood.trainer.stream;

import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.drift.DriftDetector;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Checks;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The settings of a [StreamingBooster], which its builder explains. The detector is only a pattern
/// for fresh ones.
record BoosterSettings(
    Schema schema,
    LossRule loss,
    int steps,
    RateSchedule schedule,
    double featureShare,
    int maxDepth,
    double l2,
    int bins,
    int gracePeriod,
    double confidence,
    int leafHalfLife,
    DriftDetector drifts,
    long maxBytes,
    long seed)
    implements LearnerSettings {
  static final int MAX_STEPS = 100_000;
  static final int MAX_DEPTH = 20;

  BoosterSettings {
    Checks.between("the number of steps", steps, 1, MAX_STEPS);
    Checks.share("the feature share", featureShare);
    Checks.between("the maximum depth", maxDepth, 1, MAX_DEPTH);
    Checks.notNegative("l2", l2);
    Checks.between("the number of bins", bins, 2, 256);
    Checks.atLeast("the grace period", gracePeriod, 1);
    Checks.inside("the confidence", confidence, 0, 1);
    Checks.atLeast("the leaves' half-life", leafHalfLife, 1);
    Checks.positive("the memory cap", (double) maxBytes);
  }

  static BoosterSettings read(StateReader in, Loss.@Nullable Derivatives own) {
    return new BoosterSettings(
        in.readSchema(),
        LossRule.read(in, own),
        in.readInt(),
        RateSchedule.read(in),
        in.readDouble(),
        in.readInt(),
        in.readDouble(),
        in.readInt(),
        in.readInt(),
        in.readDouble(),
        in.readInt(),
        DriftDetector.fromBytes(in.readBytes()),
        in.readLong(),
        in.readLong());
  }

  void write(StateWriter out) {
    out.writeSchema(schema);
    loss.write(out);
    out.writeInt(steps);
    schedule.write(out);
    out.writeDouble(featureShare);
    out.writeInt(maxDepth);
    out.writeDouble(l2);
    out.writeInt(bins);
    out.writeInt(gracePeriod);
    out.writeDouble(confidence);
    out.writeInt(leafHalfLife);
    out.writeBytes(drifts.toBytes());
    out.writeLong(maxBytes);
    out.writeLong(seed);
  }

  /// At least two, where there are two, so that a tree can find an interaction.
  int featuresPerTree() {
    int count = schema.featureCount();
    return Math.clamp(Math.round(featureShare * count), Math.min(2, count), count);
  }

  @Override
  public Map<String, Object> describe() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("loss", loss.describe());
    fields.put("steps", steps);
    fields.put("schedule", schedule.toString());
    fields.put("featureShare", featureShare);
    fields.put("maxDepth", maxDepth);
    fields.put("l2", l2);
    fields.put("bins", bins);
    fields.put("gracePeriod", gracePeriod);
    fields.put("confidence", confidence);
    fields.put("leafHalfLife", leafHalfLife);
    fields.put("drifts", drifts.toString());
    fields.put("maxBytes", maxBytes);
    fields.put("seed", seed);
    return fields;
  }
}
