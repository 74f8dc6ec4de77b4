package dev.cordwood.peers;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Field;
import ml.dmlc.xgboost4j.java.Booster;

/// The C functions in xgboost4j's native library, for the fast paths that the binding leaves out.
/// Handles are passed as `long`, as the binding holds them.
@SuppressWarnings("restricted")
final class XgboostLibrary {
  static {
    XgboostPeer.loadNativeLibrary();
  }

  private static final MethodHandle LAST_ERROR =
      link("XGBGetLastError", FunctionDescriptor.of(ADDRESS));
  private static final MethodHandle CREATE_PROXY = function("XGProxyDMatrixCreate", ADDRESS);
  private static final MethodHandle FREE_MATRIX = function("XGDMatrixFree", JAVA_LONG);
  private static final MethodHandle PREDICT =
      function(
          "XGBoosterPredict", JAVA_LONG, JAVA_LONG, JAVA_INT, JAVA_INT, JAVA_INT, ADDRESS, ADDRESS);

  private XgboostLibrary() {}

  /// A function that returns a status for [#check].
  static MethodHandle function(String name, MemoryLayout... arguments) {
    return link(name, FunctionDescriptor.of(JAVA_INT, arguments));
  }

  /// Describes row-major floats in the array interface of NumPy, by which XGBoost takes them.
  static MemorySegment describe(MemorySegment floats, int rowCount, int width, Arena arena) {
    return NativeMemory.copyOf(
        "{\"data\":[%s,true],\"shape\":[%s,%s],\"typestr\":\"<f4\",\"version\":3}"
            .formatted(floats.address(), rowCount, width),
        arena);
  }

  static long handleOf(Booster model) {
    try {
      Field handle = Booster.class.getDeclaredField("handle");
      handle.setAccessible(true);
      return handle.getLong(model);
    } catch (ReflectiveOperationException failure) {
      throw new LinkageError("xgboost4j has changed", failure);
    }
  }

  /// All results for the rows of a matrix, in one array. `kind` is the C function's option mask.
  static float[] predict(Booster model, long matrix, int kind) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment length = arena.allocate(JAVA_LONG);
      MemorySegment results = arena.allocate(ADDRESS);
      check((int) PREDICT.invokeExact(handleOf(model), matrix, kind, 0, 0, length, results));
      long bytes = length.get(JAVA_LONG, 0) * Float.BYTES;
      return results.get(ADDRESS, 0).reinterpret(bytes).toArray(JAVA_FLOAT);
    } catch (Throwable failure) {
      throw failed(failure);
    }
  }

  /// A matrix that stands for the caller's own memory.
  static long newProxy() {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment out = arena.allocate(JAVA_LONG);
      check((int) CREATE_PROXY.invokeExact(out));
      return out.get(JAVA_LONG, 0);
    } catch (Throwable failure) {
      throw failed(failure);
    }
  }

  static void free(long matrix) {
    try {
      check((int) FREE_MATRIX.invokeExact(matrix));
    } catch (Throwable failure) {
      throw failed(failure);
    }
  }

  static void check(int status) throws Throwable {
    if (status != 0) {
      MemorySegment message = (MemorySegment) LAST_ERROR.invokeExact();
      throw new IllegalStateException(NativeMemory.stringAt(message));
    }
  }

  static IllegalStateException failed(Throwable failure) {
    return new IllegalStateException("XGBoost failed: " + failure.getMessage(), failure);
  }

  private static MethodHandle link(String name, FunctionDescriptor type) {
    return Linker.nativeLinker()
        .downcallHandle(SymbolLookup.loaderLookup().find(name).orElseThrow(), type);
  }
}
