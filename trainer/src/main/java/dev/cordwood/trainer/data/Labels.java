package dev.cordwood.trainer.data;

import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.TrainingData;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/// All that rows have besides their features. An array is empty when the rows lack it.
///
/// @param rowCount the number of rows
/// @param targets row-major, [#width] for each row
/// @param weights how much each row counts
/// @param eras each row's era, by any numbers
/// @param groups each row's query, by any numbers
/// @param offsets row-major, one for each of a row's margins
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Labels(
    int rowCount, float[] targets, float[] weights, int[] eras, int[] groups, float[] offsets) {
  public Labels(int rowCount, float[] targets, float[] weights, int[] eras, int[] groups) {
    this(rowCount, targets, weights, eras, groups, new float[0]);
  }

  public static Labels of(TrainingData data) {
    return switch (data) {
      case RawRows raw -> raw.labels();
      case BinnedRows binned -> binned.labels();
    };
  }

  /// The number of targets for each row.
  public int width() {
    return targets.length / rowCount;
  }

  /// The target that an output predicts. Several quantiles share one.
  public float target(int row, int output) {
    return targets.length == rowCount ? targets[row] : targets[row * width() + output];
  }

  public float weight(int row) {
    return weights.length == 0 ? 1 : weights[row];
  }

  public boolean hasOffsets() {
    return offsets.length > 0;
  }

  /// The offset of the margin at a row-major index.
  public float offset(int at) {
    return offsets.length == 0 ? 0 : offsets[at];
  }

  /// Checks offsets, if there are any, against a number of outputs.
  public void requireOffsetsFit(int outputs) {
    if (hasOffsets() && offsets.length / rowCount != outputs) {
      throw new DataException(
          "the model has %d margins a row, each of which needs an offset, and the data has %d"
              .formatted(outputs, offsets.length / rowCount));
    }
  }

  void requireOffsetsFit(Forest forest) {
    requireOffsetsFit(forest.outputCount());
    if (hasOffsets() && !forest.takesOffsets()) {
      throw new DataException("the forest does not add up its trees, so it takes no offsets");
    }
  }

  /// Adds the offsets to row-major margins, in place.
  public float[] addOffsets(float[] margins) {
    for (int i = 0; i < offsets.length; i++) {
      margins[i] += offsets[i];
    }
    return margins;
  }

  public Labels withWeights(float[] weights) {
    return new Labels(rowCount, targets, weights, eras, groups, offsets);
  }

  /// These labels with a weight of 0 for all but some rows.
  public Labels only(int[] rows) {
    float[] kept = new float[rowCount];
    for (int row : rows) {
      kept[row] = weight(row);
    }
    return withWeights(kept);
  }

  /// These labels with a weight of 0 for some rows.
  public Labels without(int[] rows) {
    if (rows.length == 0) {
      return this;
    }
    float[] kept = new float[rowCount];
    for (int row = 0; row < rowCount; row++) {
      kept[row] = weight(row);
    }
    for (int row : rows) {
      kept[row] = 0;
    }
    return withWeights(kept);
  }

  Labels withEras(int[] eras) {
    return new Labels(rowCount, targets, weights, eras, groups, offsets);
  }

  Labels withGroups(int[] groups) {
    return new Labels(rowCount, targets, weights, eras, groups, offsets);
  }

  Labels withOffsets(float[] offsets) {
    return new Labels(rowCount, targets, weights, eras, groups, offsets);
  }

  public Labels select(int[] rows) {
    return new Labels(
        rows.length,
        select(targets, rows, width()),
        select(weights, rows, 1),
        select(eras, rows),
        select(groups, rows),
        select(offsets, rows, offsets.length / rowCount));
  }

  /// The first row of each group, and then the row count.
  public int[] groupStarts() {
    if (groups.length == 0) {
      throw new DataException("ranking needs the rows' groups, and the data has none");
    }
    int[] starts =
        IntStream.rangeClosed(0, rowCount)
            .filter(row -> row == 0 || row == rowCount || groups[row] != groups[row - 1])
            .toArray();
    Set<Integer> seen = new HashSet<>();
    for (int i = 0; i < starts.length - 1; i++) {
      if (!seen.add(groups[starts[i]])) {
        throw new DataException(
            "row "
                + (starts[i] + 1)
                + " returns to an earlier group; put the rows of each group together");
      }
    }
    return starts;
  }

  /// Whether another batch has the same parts.
  boolean isShapedLike(Labels other) {
    return width() == other.width()
        && (weights.length == 0) == (other.weights.length == 0)
        && offsets.length / rowCount == other.offsets.length / other.rowCount
        && (eras.length == 0) == (other.eras.length == 0)
        && (groups.length == 0) == (other.groups.length == 0);
  }

  Labels copy() {
    return new Labels(
        rowCount, targets.clone(), weights.clone(), eras.clone(), groups.clone(), offsets.clone());
  }

  static Labels join(List<Labels> parts) {
    return new Labels(
        parts.stream().mapToInt(Labels::rowCount).sum(),
        joinFloats(parts.stream().map(Labels::targets).toList()),
        joinFloats(parts.stream().map(Labels::weights).toList()),
        parts.stream().flatMapToInt(part -> Arrays.stream(part.eras)).toArray(),
        parts.stream().flatMapToInt(part -> Arrays.stream(part.groups)).toArray(),
        joinFloats(parts.stream().map(Labels::offsets).toList()));
  }

  public static float[] joinFloats(List<float[]> parts) {
    FloatBuffer joined =
        FloatBuffer.allocate(Math.toIntExact(parts.stream().mapToLong(part -> part.length).sum()));
    parts.forEach(joined::put);
    return joined.array();
  }

  /// The given rows of a row-major array, or none of an empty one.
  static float[] select(float[] values, int[] rows, int width) {
    float[] selected = new float[values.length == 0 ? 0 : rows.length * width];
    for (int i = 0; i < selected.length; i++) {
      selected[i] = values[rows[i / width] * width + i % width];
    }
    return selected;
  }

  private static int[] select(int[] values, int[] rows) {
    return values.length == 0 ? values : Arrays.stream(rows).map(row -> values[row]).toArray();
  }
}
