package dev.cordwood.trainer.stream;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.drift.DriftDetector;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Checks;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The settings of an [AdaptiveRandomForest], which its builder explains. The detectors are only
/// patterns for fresh ones.
record ForestSettings(
    HoeffdingSettings tree,
    int trees,
    double poissonMean,
    DriftDetector warnings,
    DriftDetector drifts,
    AdaptiveRandomForest.@Nullable Members members)
    implements LearnerSettings {
  private static final int MAX_TREES = 100_000;

  ForestSettings {
    Checks.between("the number of trees", trees, 1, MAX_TREES);
    Checks.inside("the Poisson mean", poissonMean, 0, 100);
  }

  /// `members` stands in for the user's own, if the forest had any.
  static ForestSettings read(StateReader in, AdaptiveRandomForest.@Nullable Members members) {
    boolean custom = in.readBoolean();
    if (custom && members == null) {
      throw new DataException(
          "the forest has members of its user's own; build one with those, and restore it");
    }
    return new ForestSettings(
        HoeffdingSettings.read(in),
        in.readInt(),
        in.readDouble(),
        DriftDetector.fromBytes(in.readBytes()),
        DriftDetector.fromBytes(in.readBytes()),
        custom ? members : null);
  }

  void write(StateWriter out) {
    out.writeBoolean(members != null);
    tree.write(out);
    out.writeInt(trees);
    out.writeDouble(poissonMean);
    out.writeBytes(warnings.toBytes());
    out.writeBytes(drifts.toBytes());
  }

  @Override
  public Schema schema() {
    return tree.schema();
  }

  @Override
  public Map<String, Object> describe() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("trees", trees);
    fields.put("poissonMean", poissonMean);
    fields.put("warnings", warnings.toString());
    fields.put("drifts", drifts.toString());
    fields.put("ownMembers", members != null);
    fields.putAll(tree.describe());
    return fields;
  }
}
