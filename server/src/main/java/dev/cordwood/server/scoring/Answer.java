package dev.cordwood.server.scoring;

import static dev.cordwood.server.limits.RequestFailure.bad;
import static dev.cordwood.table.cells.Words.quote;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.cordwood.engine.Output;
import dev.cordwood.engine.Results;
import dev.cordwood.server.limits.MemoryBudget;
import dev.cordwood.server.limits.ReplyStatus;
import dev.cordwood.server.limits.RequestFailure;
import dev.cordwood.server.limits.RequestLimits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// All that one version of a model gave for a [ScoringRequest].
public final class Answer {
  public final String modelName;
  public final Signature signature;
  public final int rowCount;

  /// The places that each row has for reasons. A row may fill fewer.
  public final int reasonWidth;

  private final List<Output> outputs;
  private final int[] widths;
  private final float[][] values;

  private final @Nullable String[] reasonFeatures;
  private final float[] reasonValues;

  /// @throws RequestFailure if the model cannot give what is asked, or that is too much
  Answer(
      String modelName,
      Signature signature,
      ScoringRequest question,
      MemoryBudget.Account account) {
    this.modelName = modelName;
    this.signature = signature;
    this.rowCount = question.rows().rowCount();
    this.outputs = question.outputs();
    this.reasonWidth = Math.min(question.reasons(), signature.features().size());
    this.widths = new int[outputs.size()];
    long perRow = 2L * reasonWidth;
    for (int i = 0; i < widths.length; i++) {
      widths[i] = widthOf(outputs.get(i));
      perRow += widths[i];
    }
    if (reasonWidth > 0 && !signature.widths().containsKey(Output.SHAP)) {
      throw bad(
          "reasons need SHAP values, which this model cannot give; they take trees whose constant"
              + " leaves are summed, and the training weight of each node");
    }
    if (perRow * rowCount > RequestLimits.RESULT_VALUES) {
      throw new RequestFailure(
          ReplyStatus.TOO_LARGE,
          "a reply may have at most %d values, and each row gives %d; send fewer rows"
              .formatted(RequestLimits.RESULT_VALUES, perRow));
    }
    account.charge(perRow * rowCount * Float.BYTES);
    this.values = new float[widths.length][];
    for (int i = 0; i < widths.length; i++) {
      values[i] = new float[rowCount * widths[i]];
    }
    this.reasonFeatures = new String[rowCount * reasonWidth];
    this.reasonValues = new float[reasonFeatures.length];
  }

  public int width(Output output) {
    return widths[outputs.indexOf(output)];
  }

  /// Row-major.
  public float[] values(Output output) {
    return values[outputs.indexOf(output)];
  }

  public int reasonCount(int row) {
    int count = 0;
    while (count < reasonWidth && reasonFeatures[row * reasonWidth + count] != null) {
      count++;
    }
    return count;
  }

  /// The feature at a row-major place, or the empty string.
  public String reasonName(int place) {
    return requireNonNullElse(reasonFeatures[place], "");
  }

  /// The SHAP value at each place, or 0.
  public float[] reasonValues() {
    return reasonValues;
  }

  /// The most values that scoring one row produces on the way.
  int widestRow() {
    int widest = reasonWidth > 0 ? widthOf(Output.SHAP) : 1;
    for (int width : widths) {
      widest = Math.max(widest, width);
    }
    return widest;
  }

  void put(int firstRow, Results results) {
    int rows = results.rowCount();
    for (int i = 0; i < widths.length; i++) {
      System.arraycopy(
          results.values(outputs.get(i)), 0, values[i], firstRow * widths[i], rows * widths[i]);
    }
    for (int row = 0; reasonWidth > 0 && row < rows; row++) {
      for (int rank = 0; rank < results.reasonCount(row); rank++) {
        int place = (firstRow + row) * reasonWidth + rank;
        reasonFeatures[place] = results.reasonFeature(row, rank);
        reasonValues[place] = results.reasonContribution(row, rank);
      }
    }
  }

  private int widthOf(Output output) {
    Integer width = signature.widths().get(output);
    if (width == null) {
      throw bad(
          "the model has no output %s; it gives %s"
              .formatted(
                  quote(OutputSpelling.of(output)),
                  signature.widths().keySet().stream()
                      .map(OutputSpelling::of)
                      .collect(joining(", "))));
    }
    return width;
  }
}
