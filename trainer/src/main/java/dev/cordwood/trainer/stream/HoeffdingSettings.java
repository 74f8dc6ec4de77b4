package dev.cordwood.trainer.stream;

import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Checks;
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
    boolean smoothedBayes,
    int featuresPerLeaf,
    long maxBytes,
    long seed)
    implements LearnerSettings {

  HoeffdingSettings {
    Checks.inside("the confidence", confidence, 0, 1);
    Checks.notNegative("the tie threshold", tieThreshold);
    Checks.atLeast("the grace period", gracePeriod, 1);
    Checks.atLeast("the minimum samples", minSamples, 0);
    Checks.atLeast("the maximum samples", maxSamples, 0);
    Checks.atLeast("the maximum depth", maxDepth, 1);
    Checks.between("the number of bins", bins, 2, 256);
    Checks.atLeast("the rows before binning", rowsBeforeBinning, 2);
    Checks.between("the features for each leaf", featuresPerLeaf, 1, schema.featureCount());
    Checks.positive("the memory cap", (double) maxBytes);
  }

  static HoeffdingSettings read(StateReader in) {
    return new HoeffdingSettings(
        in.readSchema(),
        in.readEnum(SplitMeasure.class),
        in.readDouble(),
        in.readDouble(),
        in.readInt(),
        in.readInt(),
        in.readInt(),
        in.readInt(),
        in.readEnum(HoeffdingTree.NumericSplits.class),
        in.readInt(),
        in.readInt(),
        in.readEnum(HoeffdingTree.Leaves.class),
        in.readBoolean(),
        in.readInt(),
        in.readLong(),
        in.readLong());
  }

  void write(StateWriter out) {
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
    out.writeBoolean(smoothedBayes);
    out.writeInt(featuresPerLeaf);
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
        smoothedBayes,
        featuresPerLeaf,
        maxBytes,
        other);
  }

  @Override
  public Map<String, Object> describe() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("measure", measure);
    fields.put("confidence", confidence);
    fields.put("tieThreshold", tieThreshold);
    fields.put("gracePeriod", gracePeriod);
    fields.put("minSamples", minSamples);
    fields.put("maxSamples", maxSamples);
    fields.put("maxDepth", maxDepth);
    fields.put("numericSplits", numericSplits);
    fields.put("bins", bins);
    fields.put("rowsBeforeBinning", rowsBeforeBinning);
    fields.put("leaves", leaves);
    fields.put("smoothedBayes", smoothedBayes);
    fields.put("featuresPerLeaf", featuresPerLeaf);
    fields.put("maxBytes", maxBytes);
    fields.put("seed", seed);
    return fields;
  }
}
