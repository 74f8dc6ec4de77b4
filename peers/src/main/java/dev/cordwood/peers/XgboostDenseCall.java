package dev.cordwood.peers;

import static dev.cordwood.peers.XgboostLibrary.check;
import static dev.cordwood.peers.XgboostLibrary.failed;
import static dev.cordwood.peers.XgboostLibrary.function;
import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import ml.dmlc.xgboost4j.java.Booster;

/// XGBoost's in-place prediction through the C function in xgboost4j's native library.
///
/// The binding's `inplace_predict` makes a context and a proxy matrix for every call, and each
/// reads the control group's CPU quota from files. For one row that takes longer than the trees do.
/// Only the C function lets a caller keep the proxy.
@SuppressWarnings("restricted")
final class XgboostDenseCall implements FixedCall {
  private static final MethodHandle PREDICT =
      function(
          "XGBoosterPredictFromDense",
          JAVA_LONG,
          ADDRESS,
          ADDRESS,
          JAVA_LONG,
          ADDRESS,
          ADDRESS,
          ADDRESS);

  private static final String SETTINGS =
      "{\"type\":0,\"iteration_begin\":0,\"iteration_end\":0,\"missing\":NaN,\"strict_shape\":true}";

  private final Arena arena = Arena.ofAuto();
  private final MemorySegment settings = NativeMemory.copyOf(SETTINGS, arena);
  private final MemorySegment shapeOut = arena.allocate(ADDRESS);
  private final MemorySegment rankOut = arena.allocate(JAVA_LONG);
  private final MemorySegment resultsOut = arena.allocate(ADDRESS);
  private final MemorySegment input;
  private final MemorySegment layout;
  private final float[] firsts;
  private final long booster;
  private final long proxy;

  XgboostDenseCall(Booster model, int rowCount, int width) {
    input = arena.allocate((long) Float.BYTES * rowCount * width, Float.BYTES);
    layout = XgboostLibrary.describe(input, rowCount, width, arena);
    firsts = new float[rowCount];
    booster = XgboostLibrary.handleOf(model);
    proxy = XgboostLibrary.newProxy();
  }

  @Override
  public float[] predict(float[] rows) {
    input.copyFrom(MemorySegment.ofArray(rows));
    try {
      check(
          (int)
              PREDICT.invokeExact(booster, layout, settings, proxy, shapeOut, rankOut, resultsOut));
    } catch (Throwable failure) {
      throw failed(failure);
    }
    long outputs = shapeOut.get(ADDRESS, 0).reinterpret(2L * Long.BYTES).getAtIndex(JAVA_LONG, 1);
    MemorySegment results =
        resultsOut.get(ADDRESS, 0).reinterpret(firsts.length * outputs * Float.BYTES);
    if (outputs == 1) {
      MemorySegment.copy(results, JAVA_FLOAT, 0, firsts, 0, firsts.length);
    } else {
      for (int row = 0; row < firsts.length; row++) {
        firsts[row] = results.getAtIndex(JAVA_FLOAT, row * outputs);
      }
    }
    return firsts;
  }

  @Override
  public void close() {
    XgboostLibrary.free(proxy);
  }
}
