package dev.cordwood.trainer.stream.linear;

import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.LinearLearner;
import dev.cordwood.trainer.stream.common.LearnerSettings;
import dev.cordwood.trainer.stream.common.RateCurve;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The settings of a [LinearLearner], which its builder explains.
public record LinearSettings(Schema schema, LossRule loss, RateCurve schedule, double l2)
    implements LearnerSettings {

  /// Through the builder, so that stored settings are checked as a user's are.
  public static LinearLearner.Builder read(StateReader in, @Nullable LinearSettings own) {
    return LinearLearner.builder(in.readSchema())
        .loss(LossRule.read(in, own == null ? null : own.loss.own()))
        .schedule(RateCurve.read(in, own == null ? null : own.schedule))
        .l2(in.readDouble());
  }

  @Override
  public void write(StateWriter out) {
    out.writeSchema(schema);
    loss.write(out);
    schedule.write(out);
    out.writeDouble(l2);
  }

  @Override
  public int formatVersion() {
    return schedule.formatVersion();
  }

  @Override
  public Map<String, Object> describe() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("loss", loss.describe());
    fields.put("schedule", schedule.toString());
    fields.put("l2", l2);
    return fields;
  }
}
