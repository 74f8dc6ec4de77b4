package dev.cordwood.trainer.stream.bagging;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.drift.DriftDetector;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.AdaptiveRandomForest;
import dev.cordwood.trainer.stream.common.LearnerSettings;
import dev.cordwood.trainer.stream.hoeffding.HoeffdingSettings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The settings of an [AdaptiveRandomForest], which its builder explains. The detectors are only
/// patterns for fresh ones.
public record ForestSettings(
    HoeffdingSettings tree,
    int trees,
    double poissonMean,
    DriftDetector warnings,
    DriftDetector drifts,
    AdaptiveRandomForest.@Nullable Members members)
    implements LearnerSettings {

  /// Through the builder, so that stored settings are checked as a user's are.
  public static AdaptiveRandomForest.Builder read(StateReader in, @Nullable ForestSettings own) {
    boolean hadOwnMembers = in.readBoolean();
    AdaptiveRandomForest.Builder forest =
        AdaptiveRandomForest.builder(in.readSchema())
            .tree(tree -> HoeffdingSettings.readInto(tree, in))
            .trees(in.readInt())
            .poissonMean(in.readDouble())
            .detectors(
                DriftDetector.fromBytes(in.readBytes()), DriftDetector.fromBytes(in.readBytes()));
    if (hadOwnMembers) {
      if (own == null || own.members == null) {
        throw new DataException(
            "the forest has members of its user's own; build one with those, and restore it");
      }
      forest.members(own.members);
    }
    return forest;
  }

  @Override
  public void write(StateWriter out) {
    out.writeBoolean(members != null);
    tree.write(out);
    out.writeInt(trees);
    out.writeDouble(poissonMean);
    out.writeBytes(warnings.toBytes());
    out.writeBytes(drifts.toBytes());
  }

  @Override
  public int formatVersion() {
    return tree.formatVersion();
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
    fields.put("detectors", List.of(warnings.toString(), drifts.toString()));
    fields.put("ownMembers", members != null);
    fields.putAll(tree.describe());
    fields.put("treeWideBayes", tree.treeWideBayes());
    return fields;
  }
}
