package dev.cordwood.trainer.incremental;

import static java.util.Objects.requireNonNull;

import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.state.StoredIds;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.JsonText;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// How an [IncrementalTree] grows, rebuilds and forgets. Immutable, and stored with the project.
public final class IncrementalSettings {
  /// Trees are grown and stored by recursion.
  static final int MAX_DEPTH = 500;

  final SplitMeasure measure;
  final double minLeafWeight;
  final int maxDepth;
  final double pruneRatio;
  final double weakAccuracy;
  final int weakRows;
  final double rebuildBelow;
  final long maxRows;
  final long keepRows;
  final boolean mixedScores;
  final boolean judgeOnTrainingRows;

  private IncrementalSettings(Builder builder) {
    this.measure = builder.measure;
    this.minLeafWeight = builder.minLeafWeight;
    this.maxDepth = builder.maxDepth;
    this.pruneRatio = builder.pruneRatio;
    this.weakAccuracy = builder.weakAccuracy;
    this.weakRows = builder.weakRows;
    this.rebuildBelow = builder.rebuildBelow;
    this.maxRows = builder.maxRows;
    this.keepRows = builder.keepRows;
    this.mixedScores = builder.mixedScores;
    this.judgeOnTrainingRows = builder.judgeOnTrainingRows;
  }

  /// Starts from the defaults, which each of the builder's methods names.
  public static Builder builder() {
    return new Builder();
  }

  /// Starts from these settings.
  public Builder toBuilder() {
    return builder()
        .splitMeasure(measure)
        .minLeafWeight(minLeafWeight)
        .maxDepth(maxDepth)
        .pruneRatio(pruneRatio)
        .weakAccuracy(weakAccuracy)
        .weakRows(weakRows)
        .rebuildBelow(rebuildBelow)
        .retention(maxRows, keepRows)
        .mixedScores(mixedScores)
        .judgeOnTrainingRows(judgeOnTrainingRows);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof IncrementalSettings that && describe().equals(that.describe());
  }

  @Override
  public int hashCode() {
    return describe().hashCode();
  }

  /// The settings, as a JSON object.
  @Override
  public String toString() {
    return JsonText.of(describe());
  }

  Map<String, Object> describe() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("splitMeasure", JsonText.spell(measure));
    fields.put("minLeafWeight", minLeafWeight);
    fields.put("maxDepth", maxDepth);
    fields.put("pruneRatio", pruneRatio);
    fields.put("weakAccuracy", weakAccuracy);
    fields.put("weakRows", weakRows);
    fields.put("rebuildBelow", rebuildBelow);
    fields.put("maxRows", maxRows);
    fields.put("keepRows", keepRows);
    fields.put("mixedScores", mixedScores);
    fields.put("judgeOnTrainingRows", judgeOnTrainingRows);
    return fields;
  }

  void write(StateWriter out) {
    out.writeEnum(StoredIds.SPLIT_MEASURES, measure);
    out.writeDouble(minLeafWeight);
    out.writeInt(maxDepth);
    out.writeDouble(pruneRatio);
    out.writeDouble(weakAccuracy);
    out.writeInt(weakRows);
    out.writeDouble(rebuildBelow);
    out.writeLong(maxRows);
    out.writeLong(keepRows);
    out.writeBoolean(mixedScores);
    out.writeBoolean(judgeOnTrainingRows);
  }

  static IncrementalSettings read(StateReader in) {
    return builder()
        .splitMeasure(in.readEnum(StoredIds.SPLIT_MEASURES))
        .minLeafWeight(in.readDouble())
        .maxDepth(in.readInt())
        .pruneRatio(in.readDouble())
        .weakAccuracy(in.readDouble())
        .weakRows(in.readInt())
        .rebuildBelow(in.readDouble())
        .retention(in.readLong(), in.readLong())
        .mixedScores(in.readBoolean())
        .judgeOnTrainingRows(in.readBoolean())
        .build();
  }

  /// Makes [IncrementalSettings]. A value out of range throws [IllegalArgumentException] at once.
  public static final class Builder {
    private SplitMeasure measure = SplitMeasure.GAIN_RATIO;
    private double minLeafWeight = 2;
    private int maxDepth = 100;
    private double pruneRatio = 1.2;
    private double weakAccuracy = 0.8;
    private int weakRows = 5;
    private double rebuildBelow;
    private long maxRows;
    private long keepRows;
    private boolean mixedScores;
    private boolean judgeOnTrainingRows;

    private Builder() {}

    /// What ranks splits. The default is [SplitMeasure#GAIN_RATIO].
    public Builder splitMeasure(SplitMeasure measure) {
      this.measure = requireNonNull(measure);
      return this;
    }

    /// A feature is passed over when its best split has a branch with less weight. The default is
    /// 2.
    public Builder minLeafWeight(double minLeafWeight) {
      this.minLeafWeight = Checks.notNegative("the least weight of a leaf", minLeafWeight);
      return this;
    }

    /// The most splits on a path through one generation, up to 500. The default is 100.
    public Builder maxDepth(int maxDepth) {
      this.maxDepth = Checks.between("the depth", maxDepth, 1, MAX_DEPTH);
      return this;
    }

    /// A split of leaves is undone when that leaves fewer errors than this times theirs. The
    /// default is 1.2.
    public Builder pruneRatio(double pruneRatio) {
      this.pruneRatio = Checks.notNegative("the pruning ratio", pruneRatio);
      return this;
    }

    /// A leaf is weak at this accuracy or less. The default is 0.8.
    public Builder weakAccuracy(double weakAccuracy) {
      this.weakAccuracy = Checks.share("the accuracy of a weak leaf", weakAccuracy);
      return this;
    }

    /// A leaf with fewer rows is never weak. The default is 5.
    public Builder weakRows(int weakRows) {
      this.weakRows = Checks.atLeast("the rows of a weak leaf", weakRows, 1);
      return this;
    }

    /// An update rebuilds after each chunk that the tree predicted with less than this accuracy.
    /// The default, 0, is never.
    public Builder rebuildBelow(double accuracy) {
      this.rebuildBelow = accuracy == 0 ? 0 : Checks.share("the accuracy to rebuild at", accuracy);
      return this;
    }

    /// An update that leaves more than `maxRows` rows removes the oldest chunks for as long as
    /// `keepRows` remain. The default, 0 and 0, keeps all rows.
    public Builder retention(long maxRows, long keepRows) {
      if ((maxRows != 0 || keepRows != 0) && (keepRows < 1 || keepRows > maxRows)) {
        throw new IllegalArgumentException(
            "the rows to keep must be from 1 to the most rows (%d), not %d"
                .formatted(maxRows, keepRows));
      }
      this.maxRows = maxRows;
      this.keepRows = keepRows;
      return this;
    }

    /// Ranks a numeric feature's plain gain against a categorical one's gain ratio, as gaenari
    /// does. The two are on different scales, so this is off by default.
    public Builder mixedScores(boolean mixedScores) {
      this.mixedScores = mixedScores;
      return this;
    }

    /// Judges a rebuild only on the rows that it was grown from, as gaenari does. That also keeps
    /// one that has learned noise, so this is off by default.
    public Builder judgeOnTrainingRows(boolean judgeOnTrainingRows) {
      this.judgeOnTrainingRows = judgeOnTrainingRows;
      return this;
    }

    /// Makes the settings.
    public IncrementalSettings build() {
      return new IncrementalSettings(this);
    }
  }
}
