package dev.cordwood.kernels.train;

/// What a [TrainingBackend] learns from. Nothing here is changed.
///
/// @param bins the features
/// @param targets row-major, with the same number for each row
/// @param weights one for each row, or none when all are 1; a row of weight 0 is never sampled
/// @param eras one for each row, from 0, or none when there is one era
/// @param eraCount the number of eras in a histogram
/// @param firstRow the number of the first row in [Draws], for rows that are part of a larger set
/// @param resident a device's copy of the bins, which any other device ignores
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record TrainingRows(
    BinMatrix bins,
    float[] targets,
    float[] weights,
    int[] eras,
    int eraCount,
    long firstRow,
    ResidentBins resident) {
  public TrainingRows(
      BinMatrix bins, float[] targets, float[] weights, int[] eras, int eraCount, long firstRow) {
    this(bins, targets, weights, eras, eraCount, firstRow, ResidentBins.NONE);
  }

  public int count() {
    return bins.rowCount();
  }

  public float weight(int row) {
    return weights.length == 0 ? 1 : weights[row];
  }
}
