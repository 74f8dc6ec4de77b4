package dev.cordwood.trainer.stream;

import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The settings of a [LinearLearner], which its builder explains.
record LinearSettings(Schema schema, LossRule loss, RateSchedule schedule, double l2)
    implements LearnerSettings {

  /// Through the builder, so that stored settings are checked as a user's are.
  static LinearSettings read(StateReader in, @Nullable LinearSettings own) {
    return LinearLearner.builder(in.readSchema())
        .loss(LossRule.read(in, own == null ? null : own.loss.own()))
        .schedule(RateSchedule.read(in))
        .l2(in.readDouble())
        .settings();
  }

  @Override
  public void write(StateWriter out) {
    out.writeSchema(schema);
    loss.write(out);
    schedule.write(out);
    out.writeDouble(l2);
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
