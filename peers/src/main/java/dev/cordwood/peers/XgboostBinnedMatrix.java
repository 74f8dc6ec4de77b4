package dev.cordwood.peers;

import static dev.cordwood.peers.XgboostLibrary.check;
import static dev.cordwood.peers.XgboostLibrary.function;
import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import ml.dmlc.xgboost4j.java.DMatrix;

/// XGBoost's `QuantileDMatrix`, which bins rows without first copying them to a sparse matrix. It
/// is the matrix meant for `hist`, but xgboost4j makes one only on a GPU.
@SuppressWarnings("restricted")
final class XgboostBinnedMatrix extends DMatrix {
  private static final MethodHandle SET_ROWS =
      function("XGProxyDMatrixSetDataDense", JAVA_LONG, ADDRESS);
  private static final MethodHandle CREATE =
      function(
          "XGQuantileDMatrixCreateFromCallback",
          JAVA_LONG,
          JAVA_LONG,
          JAVA_LONG,
          ADDRESS,
          ADDRESS,
          ADDRESS,
          ADDRESS);
  private static final long NONE = 0;

  /// XGBoost pulls batches through two callbacks, in several passes. The proxy has all the rows.
  static final class OneBatch {
    private boolean given;

    void reset(long unusedIterator) {
      given = false;
    }

    int next(long unusedIterator) {
      boolean more = !given;
      given = true;
      return more ? 1 : 0;
    }

    MemorySegment callback(String method, FunctionDescriptor type, Arena arena)
        throws ReflectiveOperationException {
      return Linker.nativeLinker()
          .upcallStub(MethodHandles.lookup().bind(this, method, type.toMethodType()), type, arena);
    }
  }

  XgboostBinnedMatrix(float[] rows, int width, int threads) {
    super(create(rows, width, threads));
  }

  private static long create(float[] rows, int width, int threads) {
    long proxy = XgboostLibrary.newProxy();
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment cells = NativeMemory.copyOf(rows, arena);
      MemorySegment layout = XgboostLibrary.describe(cells, rows.length / width, width, arena);
      check((int) SET_ROWS.invokeExact(proxy, layout));
      OneBatch batch = new OneBatch();
      MemorySegment out = arena.allocate(JAVA_LONG);
      check(
          (int)
              CREATE.invokeExact(
                  NONE,
                  proxy,
                  NONE,
                  batch.callback("reset", FunctionDescriptor.ofVoid(JAVA_LONG), arena),
                  batch.callback("next", FunctionDescriptor.of(JAVA_INT, JAVA_LONG), arena),
                  NativeMemory.copyOf("{\"missing\":NaN,\"nthread\":" + threads + "}", arena),
                  out));
      return out.get(JAVA_LONG, 0);
    } catch (Throwable failure) {
      throw XgboostLibrary.failed(failure);
    } finally {
      XgboostLibrary.free(proxy);
    }
  }
}
