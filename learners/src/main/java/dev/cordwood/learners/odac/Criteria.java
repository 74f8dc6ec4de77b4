package dev.cordwood.learners.odac;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Checks;

/// The settings of an [Odac], as its builder describes them.
record Criteria(OdacRule rule, double confidence, int checkEvery, double tieThreshold) {
  Criteria {
    Checks.inside("the confidence", confidence, 0, 1);
    Checks.atLeast("the rows between checks", checkEvery, 1);
    Checks.notNegative("the tie threshold", tieThreshold);
  }

  static Criteria read(StateReader in) {
    return new Criteria(
        in.readEnum(OdacRule.class), in.readDouble(), in.readInt(), in.readDouble());
  }

  void write(StateWriter out) {
    out.writeEnum(rule);
    out.writeDouble(confidence);
    out.writeInt(checkEvery);
    out.writeDouble(tieThreshold);
  }
}
