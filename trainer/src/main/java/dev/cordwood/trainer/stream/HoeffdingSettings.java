package dev.cordwood.trainer.stream;

import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.JsonText;
import java.util.LinkedHashMap;
import java.util.Map;

/// The settings of a [HoeffdingTree], which its builder explains.
record HoeffdingSettings(
    Schema schema,
    SplitMeasure measure,
    double confidence,
    double tieThreshold,
    int gracePeriod,
    int minSamples,
    int maxSamples,
    int maxDepth,
    HoeffdingTree.NumericSplits numericSplits,
    int bins,
    int rowsBeforeBinning,
    HoeffdingTree.Leaves leaves,
    boolean laplaceSmoothing,
    int subspace,
    long maxBytes,
    long seed)
    implements LearnerSettings {

  /// Through the builder, so that stored settings are checked as a user's are.
  static HoeffdingSettings read(StateReader in) {
    return readInto(HoeffdingTree.builder(in.readSchema()), in).settings();
  }

  /// Reads all that follows the schema.
  static HoeffdingTree.Builder readInto(HoeffdingTree.Builder tree, StateReader in) {
    return tree.splitMeasure(in.readEnum(SplitMeasure.class))
        .confidence(in.readDouble())
        .tieThreshold(in.readDouble())
        .gracePeriod(in.readInt())
        .minSamples(in.readInt())
        .maxSamples(in.readInt())
        .maxDepth(in.readInt())
        .numericSplits(in.readEnum(HoeffdingTree.NumericSplits.class))
        .bins(in.readInt())
        .rowsBeforeBinning(in.readInt())
        .leaves(in.readEnum(HoeffdingTree.Leaves.class))
        .laplaceSmoothing(in.readBoolean())
        .subspace(in.readInt())
        .maxBytes(in.readLong())
        .seed(in.readLong());
  }

  @Override
  public void write(StateWriter out) {
    out.writeSchema(schema);
    out.writeEnum(measure);
    out.writeDouble(confidence);
    out.writeDouble(tieThreshold);
    out.writeInt(gracePeriod);
    out.writeInt(minSamples);
    out.writeInt(maxSamples);
    out.writeInt(maxDepth);
    out.writeEnum(numericSplits);
    out.writeInt(bins);
    out.writeInt(rowsBeforeBinning);
    out.writeEnum(leaves);
    out.writeBoolean(laplaceSmoothing);
    out.writeInt(subspace);
    out.writeLong(maxBytes);
    out.writeLong(seed);
  }

  HoeffdingSettings withSeed(long other) {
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
        other);
  }

  @Override
  public Map<String, Object> describe() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("splitMeasure", JsonText.spell(measure));
    fields.put("confidence", confidence);
    fields.put("tieThreshold", tieThreshold);
    fields.put("gracePeriod", gracePeriod);
    fields.put("minSamples", minSamples);
    fields.put("maxSamples", maxSamples);
    fields.put("maxDepth", maxDepth == Integer.MAX_VALUE ? "unlimited" : maxDepth);
    fields.put("numericSplits", JsonText.spell(numericSplits));
    fields.put("bins", bins);
    fields.put("rowsBeforeBinning", rowsBeforeBinning);
    fields.put("leaves", JsonText.spell(leaves));
    fields.put("laplaceSmoothing", laplaceSmoothing);
    fields.put("subspace", subspace);
    fields.put("maxBytes", maxBytes);
    fields.put("seed", seed);
    return fields;
  }
}
