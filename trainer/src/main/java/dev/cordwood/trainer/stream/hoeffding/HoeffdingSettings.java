package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.state.StoredIds;
import dev.cordwood.trainer.stream.HoeffdingTree;
import dev.cordwood.trainer.stream.HoeffdingTree.Leaves;
import dev.cordwood.trainer.stream.HoeffdingTree.NumericSplits;
import dev.cordwood.trainer.stream.common.LearnerSettings;
import dev.cordwood.trainer.support.JsonText;
import java.util.LinkedHashMap;
import java.util.Map;

/// The settings of a [HoeffdingTree], which its builder explains.
public record HoeffdingSettings(
    Schema schema,
    SplitMeasure measure,
    double confidence,
    double tieThreshold,
    int gracePeriod,
    int minSamples,
    int maxSamples,
    int maxDepth,
    NumericSplits numericSplits,
    int bins,
    int rowsBeforeBinning,
    Leaves leaves,
    boolean laplaceSmoothing,
    int subspace,
    long maxBytes,
    long seed,
    boolean regression,
    boolean linearLeaves,
    boolean treeWideBayes)
    implements LearnerSettings {
  private static final StoredIds<NumericSplits> NUMERIC_SPLITS =
      new StoredIds<>(
          Map.of(
              NumericSplits.GAUSSIAN, "GAUSSIAN",
              NumericSplits.EXACT, "EXACT",
              NumericSplits.BINNED, "BINNED"));
  private static final StoredIds<Leaves> LEAVES =
      new StoredIds<>(
          Map.of(
              Leaves.MAJORITY, "MAJORITY",
              Leaves.NAIVE_BAYES, "NAIVE_BAYES",
              Leaves.ADAPTIVE_NAIVE_BAYES, "ADAPTIVE_NAIVE_BAYES"));

  /// Reads all that follows the schema. Through the builder, so that stored settings are checked as
  /// a user's are.
  public static HoeffdingTree.Builder readInto(HoeffdingTree.Builder tree, StateReader in) {
    tree.splitMeasure(in.readEnum(StoredIds.SPLIT_MEASURES))
        .confidence(in.readDouble())
        .tieThreshold(in.readDouble())
        .gracePeriod(in.readInt())
        .minSamples(in.readInt())
        .maxSamples(in.readInt())
        .maxDepth(in.readInt())
        .numericSplits(in.readEnum(NUMERIC_SPLITS))
        .bins(in.readInt())
        .rowsBeforeBinning(in.readInt())
        .leaves(in.readEnum(LEAVES))
        .laplaceSmoothing(in.readBoolean())
        .subspace(in.readInt())
        .maxBytes(in.readLong())
        .seed(in.readLong());
    return in.version() < 2
        ? tree.treeWideBayes(false)
        : tree.regression(in.readBoolean())
            .linearLeaves(in.readBoolean())
            .treeWideBayes(in.readBoolean());
  }

  @Override
  public int formatVersion() {
    return regression || treeWideBayes ? 2 : 1;
  }

  @Override
  public void write(StateWriter out) {
    out.writeSchema(schema);
    out.writeEnum(StoredIds.SPLIT_MEASURES, measure);
    out.writeDouble(confidence);
    out.writeDouble(tieThreshold);
    out.writeInt(gracePeriod);
    out.writeInt(minSamples);
    out.writeInt(maxSamples);
    out.writeInt(maxDepth);
    out.writeEnum(NUMERIC_SPLITS, numericSplits);
    out.writeInt(bins);
    out.writeInt(rowsBeforeBinning);
    out.writeEnum(LEAVES, leaves);
    out.writeBoolean(laplaceSmoothing);
    out.writeInt(subspace);
    out.writeLong(maxBytes);
    out.writeLong(seed);
    if (formatVersion() >= 2) {
      out.writeBoolean(regression);
      out.writeBoolean(linearLeaves);
      out.writeBoolean(treeWideBayes);
    }
  }

  public HoeffdingSettings withSeed(long other) {
    return new HoeffdingSettings(
        schema,
        measure,
        confidence,
        tieThreshold,
        gracePeriod,
        minSamples,
        maxSamples,
        maxDepth,
        numericSplits,
        bins,
        rowsBeforeBinning,
        leaves,
        laplaceSmoothing,
        subspace,
        maxBytes,
        other,
        regression,
        linearLeaves,
        treeWideBayes);
  }

  /// Without [#treeWideBayes], so that a tree of version 1 can be restored into a default one.
  @Override
  public Map<String, Object> describe() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("regression", regression);
    fields.put("confidence", confidence);
    fields.put("tieThreshold", tieThreshold);
    fields.put("gracePeriod", gracePeriod);
    fields.put("minSamples", minSamples);
    fields.put("maxSamples", maxSamples);
    fields.put("maxDepth", maxDepth == Integer.MAX_VALUE ? "unlimited" : maxDepth);
    fields.put("bins", bins);
    if (regression) {
      fields.put("linearLeaves", linearLeaves);
    } else {
      fields.put("splitMeasure", JsonText.spell(measure));
      fields.put("numericSplits", JsonText.spell(numericSplits));
      fields.put("rowsBeforeBinning", rowsBeforeBinning);
      fields.put("leaves", JsonText.spell(leaves));
      fields.put("laplaceSmoothing", laplaceSmoothing);
    }
    fields.put("subspace", subspace);
    fields.put("maxBytes", maxBytes);
    fields.put("seed", seed);
    return fields;
  }
}
