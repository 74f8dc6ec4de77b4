package dev.cordwood.bench.engines;

/// The array that Cordwood's calls of one size write to, and the part of it that a [Session] gives.
final class ResultArrays {
  final float[] all;

  private final float[] wanted;

  /// Unless `wantsAll`, only each row's first result is wanted.
  ResultArrays(int rowCount, int outputWidth, boolean wantsAll) {
    all = new float[rowCount * outputWidth];
    wanted = wantsAll || outputWidth == 1 ? all : new float[rowCount];
  }

  /// Whether `predictOne` can serve.
  boolean isOneValue() {
    return all.length == 1;
  }

  float[] of(float onlyValue) {
    all[0] = onlyValue;
    return all;
  }

  float[] wanted() {
    if (wanted.length < all.length) {
      int outputWidth = all.length / wanted.length;
      for (int row = 0; row < wanted.length; row++) {
        wanted[row] = all[row * outputWidth];
      }
    }
    return wanted;
  }
}
