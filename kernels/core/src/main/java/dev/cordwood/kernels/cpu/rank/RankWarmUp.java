package dev.cordwood.kernels.cpu.rank;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;

import dev.cordwood.kernels.cpu.VectorSupport;

/// Runs the vector code that ranks a block, which every forest needs whatever its kernels. A job
/// can so have it linked and compiled before its model has even been read.
public final class RankWarmUp {
  /// What XGBoost, LightGBM and CatBoost give a busy feature by default.
  private static final int CUTS = 254;

  /// Enough to reach the optimising compiler under the command's options.
  private static final int BLOCKS = 32;

  private RankWarmUp() {}

  public static void run() {
    if (!VectorSupport.ENABLED) {
      return;
    }
    float[] cuts = new float[CUTS];
    float[] values = new float[BLOCK_ROWS];
    for (int i = 0; i < CUTS; i++) {
      cuts[i] = i;
    }
    for (int row = 0; row < BLOCK_ROWS; row++) {
      values[row] = row % 16 == 0 ? Float.NaN : row;
    }
    RankSearch search = StagedSearch.of(cuts);
    int[] ranks = new int[BLOCK_ROWS];
    byte[] column = new byte[BLOCK_ROWS + VectorSupport.PADDING];
    for (int block = 0; block < BLOCKS; block++) {
      search.rank(values, BLOCK_ROWS, ranks);
      VectorColumns.writeWindow(ranks, BLOCK_ROWS, 0, column, 0);
    }
  }
}
