package dev.cordwood.learners.odac;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.state.StoredIds;
import dev.cordwood.trainer.support.Checks;
import java.util.Map;

/// The settings of an [Odac], as its builder describes them.
record OdacSettings(OdacRule rule, double confidence, int checkEvery, double tieThreshold) {
  private static final StoredIds<OdacRule> RULES =
      new StoredIds<>(
          Map.of(
              OdacRule.STANDARD, "STANDARD",
              OdacRule.RIVER, "RIVER"));

  OdacSettings {
    Checks.inside("the confidence", confidence, 0, 1);
    Checks.atLeast("the rows between checks", checkEvery, 1);
    Checks.notNegative("the tie threshold", tieThreshold);
  }

  static OdacSettings read(StateReader in) {
    return new OdacSettings(in.readEnum(RULES), in.readDouble(), in.readInt(), in.readDouble());
  }

  void write(StateWriter out) {
    out.writeEnum(RULES, rule);
    out.writeDouble(confidence);
    out.writeInt(checkEvery);
    out.writeDouble(tieThreshold);
  }
}
