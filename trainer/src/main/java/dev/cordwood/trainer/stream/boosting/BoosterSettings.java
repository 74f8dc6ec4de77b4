package dev.cordwood.trainer.stream.boosting;

import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.drift.DriftDetector;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.StreamingBooster;
import dev.cordwood.trainer.stream.common.LearnerSettings;
import dev.cordwood.trainer.stream.common.RateCurve;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The settings of a [StreamingBooster], which its builder explains. The detector is only a pattern
/// for fresh ones.
public record BoosterSettings(
    Schema schema,
    LossRule loss,
    int steps,
    RateCurve schedule,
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

  /// Through the builder, so that stored settings are checked as a user's are.
  public static StreamingBooster.Builder read(StateReader in, @Nullable BoosterSettings own) {
    return StreamingBooster.builder(in.readSchema())
        .loss(LossRule.read(in, own == null ? null : own.loss.own()))
        .steps(in.readInt())
        .schedule(RateCurve.read(in, own == null ? null : own.schedule))
        .featureShare(in.readDouble())
        .maxDepth(in.readInt())
        .l2(in.readDouble())
        .bins(in.readInt())
        .gracePeriod(in.readInt())
        .confidence(in.readDouble())
        .leafHalfLife(in.readInt())
        .detector(DriftDetector.fromBytes(in.readBytes()))
        .maxBytes(in.readLong())
        .seed(in.readLong());
  }

  @Override
  public void write(StateWriter out) {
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

  @Override
  public int formatVersion() {
    return schedule.formatVersion();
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
    fields.put("detector", drifts.toString());
    fields.put("maxBytes", maxBytes);
    fields.put("seed", seed);
    return fields;
  }
}
